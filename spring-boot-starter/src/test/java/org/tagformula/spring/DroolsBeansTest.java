package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.LIVE;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.ReleaseId;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ContextConsumer;
import org.springframework.context.ApplicationContext;
import org.tagformula.drools.Rulebase;

public class DroolsBeansTest {
    static final String DRL = """
            package plant
            import org.tagformula.drools.Formula
            global java.util.List pages
            rule "Page" when Formula(text == "tagValue('x') > 10", holds) then pages.add("paged"); end
            """;

    private static KieContainer container;

    private final List<Object> pages = new CopyOnWriteArrayList<>();
    private final ApplicationContextRunner app = PSEUDO.withBean("pages", List.class, () -> pages);

    @TempDir
    Path folder;

    public static class Pager {
        final List<String> pages = new CopyOnWriteArrayList<>();

        public void add(String text) {
            pages.add(text);
        }
    }

    @BeforeAll
    static void buildAsAnApplicationWould() {
        KieServices services = KieServices.get();
        ReleaseId release = services.newReleaseId("test", "plant", "1");
        KieFileSystem files = services.newKieFileSystem()
                .generateAndWritePomXML(release)
                .write("src/main/resources/plant/a.drl", DRL);
        services.newKieBuilder(files).buildAll();
        container = services.newKieContainer(release);
    }

    @Test
    void attachesToAKieContainer() {
        app.withBean(KieContainer.class, () -> container).run(runsTheirRuleAndOurCondition());
    }

    @Test
    void attachesToAKieBase() {
        app.withBean(KieBase.class, container::getKieBase).run(runsTheirRuleAndOurCondition());
    }

    @Test
    void attachesToARulebase() {
        app.withBean(Rulebase.class, () -> Rulebase.builder().add("a.drl", DRL).build())
                .run(runsTheirRuleAndOurCondition());
    }

    @Test
    void attachesToAKieSessionBeforeAllElseAndLeavesItAlive() {
        KieSession theirs = container.newKieSession();
        LIVE.withBean("pages", List.class, () -> pages)
                .withBean("theirs", KieSession.class, () -> theirs, definition -> definition.setDestroyMethodName(""))
                .withBean(KieContainer.class, () -> container)
                .run(context -> {
                    tester(context).accept("x", 11);
                    assertThat(session(context).kieSession()).isSameAs(theirs);
                    assertThat(pages).containsExactly("paged");
                });
        assertThat(theirs.getObjects()).isEmpty();
        theirs.dispose();
    }

    @Test
    void reloadsConditionsBesideTheApplicationsRules() throws IOException {
        Files.writeString(folder.resolve("a.drl"), DRL);
        app.withBean(KieBase.class, container::getKieBase)
                .withPropertyValues("formula.rules=" + folder, "formula.reload.interval=20ms")
                .run(context -> {
                    tester(context).accept("x", 11);
                    Files.writeString(folder.resolve("a.yaml"), "conditions: {high: {when: tagValue('x') > 10}}");
                    eventually(() -> assertThat(tester(context).raised()).containsExactly("high"));
                    assertThat(pages).containsExactly("paged");
                });
    }

    @Test
    void findsAGlobalByItsType() throws IOException {
        Files.writeString(folder.resolve("a.drl"), DRL.replace("java.util.List", Pager.class.getCanonicalName()));
        PSEUDO.withPropertyValues("formula.rules=" + folder)
                .withBean(Pager.class)
                .run(context -> {
                    tester(context).accept("x", 11);
                    assertThat(context.getBean(Pager.class).pages).containsExactly("paged");
                });
    }

    @Test
    void refusesAGlobalThatNothingSupplies() {
        PSEUDO.withBean(KieBase.class, container::getKieBase)
                .run(context -> assertThat(report(context)).contains("DRL global java.util.List pages"));
    }

    @Test
    void aCustomizersGlobalComesBeforeABean() {
        List<Object> others = new CopyOnWriteArrayList<>();
        app.withBean(KieBase.class, container::getKieBase)
                .withBean(
                        FormulaSessionCustomizer.class,
                        () -> builder -> builder.prepare(it -> it.setGlobal("pages", others)))
                .run(context -> tester(context).accept("x", 11));
        assertThat(others).containsExactly("paged");
        assertThat(pages).isEmpty();
    }

    private ContextConsumer<ApplicationContext> runsTheirRuleAndOurCondition() {
        return context -> {
            tester(context).accept(Map.of("x", 11, "flow", 11)).advance(Duration.ofSeconds(5));
            assertThat(pages).containsExactly("paged");
            assertThat(tester(context).raised()).containsExactly("high-flow");
            assertThat(session(context).now()).isEqualTo("2026-01-01T00:00:05Z");
        };
    }
}
