package org.tagformula.reliability.simulation;

import static org.tagformula.reliability.simulation.Device.TEMPERATURE;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.kie.api.KieBase;
import org.tagformula.core.TagSpec;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Rulebase;
import org.tagformula.reliability.simulation.Definition.Kind;
import org.tagformula.reliability.simulation.Term.Threshold;

/** The simulated application's rules and facts, and its conditions as the session takes them. */
public final class Rules {
    static final int USUAL_HELD_MINUTES = 2;
    static final Definition HIGH = Definition.of(Kind.RULE, "High", new Threshold(TEMPERATURE, '>', 6));
    static final Definition WATCH = Definition.of(Kind.WATCH, "Watch", new Threshold(TEMPERATURE, '<', 3));

    private static final Map<Boolean, KieBase> SHARED = new ConcurrentHashMap<>();
    private static final String DRL = """
            package simulation
            import org.tagformula.drools.Formula
            import org.tagformula.drools.Notification
            import org.tagformula.reliability.simulation.Rules.Pump
            global java.util.function.BiConsumer application

            rule "High" when $f : Formula(text == "%1$s", holds, !restored) then application.accept("High", $f); end
            rule "Held" when $f : Formula(text == "%2$s", holds, !restored) then application.accept("Held", $f); end
            rule "Restored" when $f : Formula(text == "%1$s", holds, restored) then application.accept("Restored", $f); end
            rule "Prompted" when $s : String() then delete($s); application.accept($s, null); end

            rule "Throws on a null" when Formula(text == "tagValue('{pump}/t')", number.intValue() > 99) then end
            rule "Throws in a join" when $n : Notification() Pump(label.equalsIgnoreCase($n.condition)) then end
            """;

    /** A fact that is bound to a pump's temperature. */
    public static final class Pump {
        private final String id;
        volatile int temperature;

        Pump(String id, int temperature) {
            this.id = id;
            this.temperature = temperature;
        }

        public String getId() {
            return id;
        }

        public int getTemperature() {
            return temperature;
        }

        public String getLabel() {
            return temperature % 2 == 0 ? id : null;
        }
    }

    private Rules() {}

    static Definition held(int minutes) {
        return Definition.of(Kind.RULE, "Held", new Term.Hold(new Threshold(TEMPERATURE, '>', 3), minutes));
    }

    /** Returns rules that are built once, for the seeds that never edit them. */
    static KieBase shared(boolean executableModel) {
        return SHARED.computeIfAbsent(
                executableModel,
                same -> build(new Action.Reload(List.of(), USUAL_HELD_MINUTES), same)
                        .kieBase());
    }

    static Rulebase build(Action.Reload plan, boolean executableModel) {
        return Rulebase.builder()
                .add(
                        "rules.drl",
                        DRL.formatted(
                                HIGH.when().text(),
                                held(plan.heldMinutes()).when().text()))
                .add(conditions(plan.conditions()))
                .executableModel(executableModel)
                .stream(!executableModel)
                .onWarning(warning -> {})
                .build();
    }

    static Conditions conditions(List<Definition> definitions) {
        Conditions.Builder all = Conditions.builder()
                .tag(Device.FLOW, TagSpec.UNDECLARED.withMaxAge(Duration.ofMinutes(Device.FLOW_MAX_AGE)))
                .fact(Pump.class, "#{id}/t", "temperature");
        for (Definition definition : definitions) {
            Condition condition = Condition.of(
                            definition.name(), definition.when().text())
                    .withEach(definition.each().stream()
                            .map(device -> device.placeholders)
                            .toList());
            all.condition(
                    definition.clearWhen() == null
                            ? condition
                            : condition.withClearWhen(definition.clearWhen().text()));
        }
        return all.build();
    }
}
