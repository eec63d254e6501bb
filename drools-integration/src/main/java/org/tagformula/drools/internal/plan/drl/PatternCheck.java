package org.tagformula.drools.internal.plan.drl;

import java.util.List;
import java.util.Set;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.core.internal.program.CheckedFormula;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.text.Located;

/** Refuses, or warns of, a pattern that tests a formula for what its result can never be. */
record PatternCheck(BuiltRule.FactPattern pattern, FormulaTemplate template, Located place, List<Diagnostic> problems) {
    void run() {
        FactKind fitting = CheckedFormula.of(template.formula())
                .soleCall()
                .map(call -> FactKind.of(TemporalFunction.of(call)))
                .orElse(FactKind.FORMULA);
        if (pattern.kind().showsCalls() && pattern.kind() != fitting) {
            List<TemporalFunction> functions = pattern.kind().functions();
            String which = functions.size() == 1 ? functions.get(0).toString() : "history or calendar";
            problems.add(place.error(
                    "the text of a " + pattern.kind() + " is one " + which + " call, with nothing around it",
                    "for this text, match " + fitting));
        } else if (pattern.kind() == FactKind.FORMULA || pattern.kind() == FactKind.TEMPORAL_RESULT) {
            checkResult(template.formula().resultTypes());
        }
        if (!pattern.testsState()) {
            warnOfNoTest();
        }
        pattern.texts()
                .flatMap(constraint -> constraint.keysOf("device").stream())
                .filter(key -> !template.placeholders().contains(key))
                .forEach(key -> problems.add(place.error(
                        "the pattern tests device[\"" + key + "\"], but the formula has no {" + key + "}", null)));
    }

    private void checkResult(Set<ValueType> types) {
        if (pattern.mentions("holds") && !types.contains(ValueType.BOOLEAN)) {
            problems.add(place.error(
                    "this formula's result is not a boolean, so it never holds",
                    "compare it with something, or match " + pattern.kind() + "(text == \"...\", value != null)"));
        }
        for (ValueType type : List.of(ValueType.NUMBER, ValueType.STRING)) {
            if (pattern.mentions(type.toString()) && !types.contains(type)) {
                problems.add(place.error(
                        "this formula's result is not a " + type + ", so its '" + type + "' is always null",
                        "test 'value', or 'holds' for a boolean"));
            }
        }
        if (pattern.texts().anyMatch(constraint -> constraint.equatesWithNumber("value"))) {
            problems.add(place.warning(
                    "in the executable model, 'value' equals no whole number that a pattern spells", "test 'number'"));
        }
    }

    /** A fact is there from the start, or from its device's first reading, whatever its result. */
    private void warnOfNoTest() {
        boolean isTest = template.formula().resultTypes().equals(Set.of(ValueType.BOOLEAN));
        if (pattern.handedOn() && (pattern.bound() || !isTest)) {
            return;
        }
        String early = template.placeholders().isEmpty() ? ", even before any reading" : "";
        String atEveryResult = "; to fire at every result, add ', since != null'";
        if (isTest) {
            problems.add(place.warning(
                    "this pattern matches whether the formula is true or not" + early,
                    "add ', holds' after the text"
                            + (pattern.bound() && pattern.kind() == FactKind.FORMULA ? atEveryResult : "")));
        } else if (pattern.kind() == FactKind.FORMULA && !early.isEmpty()) {
            problems.add(place.warning(
                    "this pattern matches whatever the formula's result is" + early,
                    "add ', holds' or ', value != null' after the text" + atEveryResult));
        } else if (pattern.kind() == FactKind.TEMPORAL_RESULT) {
            problems.add(place.warning(
                    "this pattern matches whatever the call's result is" + early,
                    "add ', value != null' after the text, to fire at each new result"));
        }
    }
}
