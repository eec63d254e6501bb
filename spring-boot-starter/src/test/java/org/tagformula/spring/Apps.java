package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.FileSystemResource;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.internal.FormulaFailureAnalyzer;
import org.tagformula.spring.test.FormulaTester;

/** Small applications for the tests. */
final class Apps {
    static final Duration PATIENCE = Duration.ofSeconds(30);
    static final String HIGH = "formula.conditions.high.when=tagValue('x') > 10";

    /** In real time, with the one condition of {@code classpath:rules/}. */
    static final ApplicationContextRunner LIVE = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(FormulaAutoConfiguration.class, SslAutoConfiguration.class))
            .withUserConfiguration(FormulaTester.class);

    static final ApplicationContextRunner PSEUDO = LIVE.withPropertyValues("formula.pseudo-clock=2026-01-01T00:00:00Z");

    /** A condition for each pump, which escalates, and whose message ends in the tag {@code note}. */
    static final ApplicationContextRunner PUMPS =
            PSEUDO.withBean(Conditions.class, () -> Conditions.parse("pumps.yaml", """
            conditions:
              hot:
                when: tagValue("{pump}/t") > 80
                message: "Temperature is #{tag('{pump}/t')}#{tag('note') ?: ''}"
                escalate:
                  - {when: 'tagValue("{pump}/t") > 95', to: critical}
            """));

    /** What would be markup, a header or the end of a string somewhere. */
    static final String HOSTILE =
            "\"}\\ <!channel> & [a](http://a.invalid) {{DATE(x)}} =?utf-8?b?QQ==?=\r\nBcc: a@example.com \ud800é";

    private Apps() {}

    static String[] channel(String name, String... keys) {
        return Stream.of(keys)
                .map(key -> "formula.channels." + name + "." + key)
                .toArray(String[]::new);
    }

    /** Raises 5,000 warnings, and last of all makes P5000 critical. */
    static void flood(ApplicationContext context) {
        Map<String, Integer> readings = new LinkedHashMap<>();
        IntStream.range(0, 5_000).forEach(pump -> readings.put("P" + pump + "/t", 85));
        session(context).accept(readings);
        session(context).advance(Duration.ofSeconds(1));
        session(context).accept("P5000/t", 99);
        session(context).fire();
    }

    static FormulaTester tester(ApplicationContext context) {
        return context.getBean(FormulaTester.class);
    }

    static FormulaSession session(ApplicationContext context) {
        return context.getBean(FormulaSession.class);
    }

    static Health health(ApplicationContext context) {
        return context.getBean("formulaHealthIndicator", HealthIndicator.class).health();
    }

    static void eventually(Runnable assertion) {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(20)).untilAsserted(assertion::run);
    }

    /** Returns the failure report that the application's author would see. */
    static String report(AssertableApplicationContext context) {
        assertThat(context).hasFailed();
        FailureAnalysis analysis = new FormulaFailureAnalyzer().analyze(context.getStartupFailure());
        if (analysis == null) {
            throw new AssertionError("a stack trace, and no report", context.getStartupFailure());
        }
        return analysis.getDescription() + "\n" + analysis.getAction();
    }

    static ApplicationContextRunner withYaml(ApplicationContextRunner runner, Path folder, String yaml)
            throws IOException {
        return withYaml(runner, folder, yaml.getBytes(StandardCharsets.UTF_8));
    }

    static ApplicationContextRunner withYaml(ApplicationContextRunner runner, Path folder, byte[] yaml)
            throws IOException {
        Path file = Files.write(folder.resolve("application.yaml"), yaml);
        List<PropertySource<?>> sources = new YamlPropertySourceLoader().load("yaml", new FileSystemResource(file));
        return runner.withInitializer(
                context -> sources.forEach(context.getEnvironment().getPropertySources()::addLast));
    }
}
