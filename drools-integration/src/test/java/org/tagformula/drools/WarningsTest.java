package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.Diagnostic;

/** A warning often means an alarm that never fires, so it must show without being asked for. */
class WarningsTest {
    private static final String TAGS = "tags: {flow: {type: number}, '{p}/level': {type: number}}\n";
    private static final String MISSPELLED = TAGS + "conditions: {high: {when: tagValue('flwo') > 10}}";

    @Test
    void aRulebaseThatIsBuiltAndStartedLogsEachWarningOnce() {
        String log = logOf(() -> new Rig().start(Rig.rulebase("", MISSPELLED)).close());
        assertThat(log).containsOnlyOnce("did you mean \"flow\"?").contains("conditions.yaml:2:");
    }

    @Test
    void aListenerTakesThePlaceOfTheLog() {
        List<Diagnostic> heard = new ArrayList<>();
        Rulebase.Builder builder = Rulebase.builder().add("a.yaml", MISSPELLED).onWarning(heard::add);
        assertThat(logOf(builder::build)).doesNotContain("flwo");
        assertThat(heard).extracting(Diagnostic::fix).containsExactly("did you mean \"flow\"?");
    }

    @Test
    void aSessionsListenerHearsOfAttachingAndOfReloading() {
        List<Diagnostic> heard = new ArrayList<>();
        KieSession drools = Rulebase.builder().build().kieBase().newKieSession();
        String log = logOf(() -> {
            try (FormulaSession session =
                    TagFormula.session().onWarning(heard::add).attach(drools, Conditions.parse("a.yaml", MISSPELLED))) {
                session.reload(Conditions.parse("b.yaml", MISSPELLED));
            }
        });
        drools.dispose();
        assertThat(log).doesNotContain("flwo");
        assertThat(heard).map(warning -> warning.toString().substring(0, 8)).containsExactly("a.yaml:2", "b.yaml:2");
    }

    @Test
    void aMisspelledTagInAMessageIsWarnedOf() {
        Rulebase rulebase = Rig.rulebase("", TAGS + """
                conditions:
                  high:
                    when: tagValue('{p}/level') > 10
                    message: "#{tag('flwo')} #{tag('{p}/levle')} #{tag('flow')} #{tag('P1/level')} #{tag('other')}"
                """);
        assertThat(rulebase.warnings())
                .extracting(Diagnostic::fix)
                .containsExactly("did you mean \"flow\"?", "did you mean \"{p}/level\"?");
    }

    static String logOf(Runnable code) {
        PrintStream standard = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
        try {
            code.run();
        } finally {
            System.setErr(standard);
        }
        return log.toString(StandardCharsets.UTF_8);
    }
}
