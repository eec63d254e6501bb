package org.tagformula.drools.internal.kie.version;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.kie.api.KieServices;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.internal.builder.KnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilderFactory;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.internal.kie.version.VersionCheck.Use;

/** Puts a small rulebase through a hold, a notification, a join that throws and a reload, and looks at what comes out. */
final class SelfCheck {
    private static final ClassLoader CLASSES = SelfCheck.class.getClassLoader();
    private static final String RULES = """
            package org.tagformula.selfcheck
            import org.tagformula.drools.Formula
            import org.tagformula.drools.Notification
            global java.util.List log
            rule "held" when Formula(text == "conditionHoldsFor(tagValue('x') > 1, 1m)", holds) then log.add("%s"); end
            rule "joined" when Notification($name : condition) $text : String(substring(1) == $name)
                then log.add($text); end
            """;

    private final Conditions conditions =
            Conditions.parse("self-check", "conditions: {high: {when: tagValue('x') > 1}}");
    private final List<String> log = new ArrayList<>();
    private final SessionBuilder options = TagFormula.session()
            .prepare(drools -> drools.setGlobal("log", log))
            .onNotification(event -> log.add(event.isRaised() ? "raised" : "cleared"))
            .onFault(fault -> log.add(fault.message().contains("rule \"joined\"") ? "guarded" : fault.message()));

    private SelfCheck() {}

    /** Throws if anything is amiss. */
    static void run(Use use) {
        if (use == Use.SESSION) {
            new SelfCheck().joinStockSession();
        } else {
            new SelfCheck().buildAndReload(use == Use.EXECUTABLE_BUILD);
        }
    }

    /** It uses no KIE module, which would need jars that joining does not. */
    private void joinStockSession() {
        KieServices services = KieServices.get();
        KnowledgeBuilder builder = KnowledgeBuilderFactory.newKnowledgeBuilder(
                KnowledgeBuilderFactory.newKnowledgeBuilderConfiguration(null, CLASSES));
        byte[] drl = RULES.formatted("held").getBytes(StandardCharsets.UTF_8);
        builder.add(services.getResources().newByteArrayResource(drl), ResourceType.DRL);
        KieSessionConfiguration configuration = services.newKieSessionConfiguration();
        configuration.setOption(ClockTypeOption.PSEUDO);
        KieSession drools = builder.newKieBase().newKieSession(configuration, null);
        try (FormulaSession session = options.join(drools, conditions)) {
            episode(session, "held");
            episode(session, "held");
        } finally {
            drools.dispose();
        }
    }

    private void buildAndReload(boolean executable) {
        try (FormulaSession session = options.pseudoClock(Instant.EPOCH).start(rulebase("held", executable))) {
            episode(session, "held");
            session.reload(rulebase("reloaded", executable));
            episode(session, "reloaded");
        }
    }

    private Rulebase rulebase(String word, boolean executable) {
        return Rulebase.builder()
                .classLoader(CLASSES)
                .add("self-check.drl", RULES.formatted(word))
                .add(conditions)
                .executableModel(executable)
                .build();
    }

    private void episode(FormulaSession session, String held) {
        // The join throws on the first, and matches the second.
        session.kieSession().insert("");
        session.kieSession().insert("!high");
        session.accept("x", 2);
        session.advance(Duration.ofSeconds(59));
        expect("!high", "raised");
        session.advance(Duration.ofSeconds(1));
        expect(held);
        session.accept("x", 0);
        session.advance(Duration.ofMinutes(5));
        expect("cleared");
    }

    private void expect(String... expected) {
        // How often a throw is reported depends on how Drools indexes the join.
        log.removeIf("guarded"::equals);
        if (!log.equals(List.of(expected))) {
            throw new IllegalStateException("the self-check expected " + List.of(expected) + ", but saw " + log);
        }
        log.clear();
    }
}
