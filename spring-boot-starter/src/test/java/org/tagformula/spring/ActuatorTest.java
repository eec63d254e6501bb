package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.tagformula.spring.Apps.HIGH;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.tagformula.spring.internal.actuate.FormulasEndpoint;

class ActuatorTest {
    private static final ApplicationContextRunner APP =
            PSEUDO.withPropertyValues(HIGH, "management.endpoints.web.exposure.include=formulas");

    static MeterRegistry registry(ApplicationContext context) {
        MeterRegistry registry = new SimpleMeterRegistry();
        context.getBean("formulaMetrics", MeterBinder.class).bindTo(registry);
        return registry;
    }

    @Test
    void theEndpointExplainsEachFormula() {
        APP.run(context -> {
            FormulasEndpoint endpoint = context.getBean(FormulasEndpoint.class);
            tester(context).raised();
            assertThat(endpoint.formulas(null).formulas())
                    .extracting(FormulasEndpoint.Entry::state)
                    .containsExactly("idle", "unknown");
            tester(context).accept(Map.of("flow", 12, "x", "high"));
            assertThat(endpoint.formulas(null).formulas())
                    .extracting(
                            FormulasEndpoint.Entry::condition,
                            FormulasEndpoint.Entry::value,
                            FormulasEndpoint.Entry::state)
                    .containsExactly(tuple("high-flow", false, "pending"), tuple("high", null, "error"));
            FormulasEndpoint.Report first = endpoint.formulas(1);
            assertThat(first.truncated()).isTrue();
            assertThat(first.formulas().get(0).explanation())
                    .anyMatch(step -> step.toString().equals("tag \"flow\" is 12"));
            assertThatThrownBy(() -> endpoint.formulas(0)).hasMessageContaining("limit must be");
        });
    }

    @Test
    void theEndpointNamesComputedTagsAndWhatKeepsANotificationStale() {
        PSEUDO.withPropertyValues(
                        "management.endpoints.web.exposure.include=formulas",
                        "formula.tags.lo.formula=tagValue('set') - 2",
                        "formula.conditions.out.when=tagValue('t') > 8 || tagValue('t') < tagValue('lo')")
                .run(context -> {
                    tester(context).accept("t", 9).accept("t", 5);
                    assertThat(context.getBean(FormulasEndpoint.class)
                                    .formulas(null)
                                    .formulas())
                            .extracting(
                                    FormulasEndpoint.Entry::computedTag,
                                    FormulasEndpoint.Entry::stale,
                                    FormulasEndpoint.Entry::missingTags)
                            .contains(tuple("lo", false, List.of()), tuple(null, true, List.of("lo", "set")));
                });
    }

    @Test
    void countsReadingsAndNotifications() {
        APP.withPropertyValues("formula.tags.x.type=number").run(context -> {
            MeterRegistry registry = registry(context);
            Instant start = session(context).now();
            tester(context).advance(Duration.ofMinutes(1));
            session(context).accept(start.plusSeconds(30), Map.of("x", 11, "flow", 1));
            session(context).accept(start.plusSeconds(10), Map.of("x", 9));
            assertThatThrownBy(() -> session(context).accept("x", List.of()))
                    .isInstanceOf(IllegalArgumentException.class);
            tester(context).advance(Duration.ofSeconds(1)).accept("x", "high");

            Map.of(
                            "readings",
                            4,
                            "readings.late",
                            2,
                            "readings.dropped",
                            1,
                            "readings.mistyped",
                            1,
                            "readings.refused",
                            1,
                            "notifications.raised",
                            1)
                    .forEach((name, count) -> assertThat(registry.get("formula." + name)
                                    .functionCounter()
                                    .count())
                            .as(name)
                            .isEqualTo((double) count));
            assertThat(registry.get("formula.notifications.active").gauge().value())
                    .isEqualTo(1);
            assertThat(registry.get("cache.size")
                            .tag("cache", "formula.compiled")
                            .gauge()
                            .value())
                    .isPositive();
            assertThat(registry.get("cache.size")
                            .tag("cache", "formula.spel")
                            .gauge()
                            .value())
                    .isPositive();
            String manual = Docs.page("spring-operations.md");
            registry.forEachMeter(meter -> assertThat(meter.getId().getName())
                    .matches(name -> name.startsWith("cache.") || manual.contains("`" + name + "`")));
        });
    }

    @Test
    void backsOffWhenNotWanted() {
        PSEUDO.withPropertyValues("management.health.formula.enabled=false")
                .run(context -> assertThat(context)
                        .doesNotHaveBean(HealthIndicator.class)
                        .doesNotHaveBean(FormulasEndpoint.class));
    }

    @Test
    void healthFollowsBootsDefaultUnlessItIsNamed() {
        ApplicationContextRunner none = PSEUDO.withPropertyValues("management.health.defaults.enabled=false");
        none.run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
        none.withPropertyValues("management.health.formula.enabled=true")
                .run(context -> assertThat(context).hasSingleBean(HealthIndicator.class));
    }

    @Test
    void backsOffWithoutTheLibraries() {
        APP.withClassLoader(new FilteredClassLoader(
                        "org.springframework.boot.health", "org.springframework.boot.actuate", "io.micrometer.core"))
                .run(context -> assertThat(context.getBeanDefinitionNames())
                        .contains("formulaSession")
                        .doesNotContain("formulaHealthIndicator", "formulasEndpoint", "formulaMetrics"));
    }
}
