package org.tagformula.drools.internal.monitor;

import java.util.List;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.conditions.CompiledCondition;

/** What a condition's running formulae say at present. They are in the order of {@link CompiledCondition#formulae}. */
record AlarmFormulae(CompiledCondition condition, List<RunningFormula> running) {
    boolean isMet() {
        return running.get(0).holds();
    }

    /** Missing data is no recovery. */
    boolean isRecovered() {
        return condition.clearWhen() == null
                ? running.get(0).isKnownFalse()
                : !isMet() && running.get(1).holds();
    }

    boolean isUnknown() {
        return !isMet() && !deciding().stream().allMatch(RunningFormula::isKnownFalse);
    }

    List<String> missingTags() {
        return deciding().stream()
                .flatMap(live -> live.followMissingTags().stream())
                .distinct()
                .toList();
    }

    private List<RunningFormula> deciding() {
        return running.subList(0, firstStep());
    }

    private int firstStep() {
        return condition.clearWhen() == null ? 1 : 2;
    }

    /** Returns the highest severity of the steps whose formula holds, or else the condition's own. */
    Severity severity() {
        Severity highest = condition.severity();
        for (int i = firstStep(); i < running.size(); i++) {
            Severity to = condition.formulaSteps().get(i - firstStep()).to();
            highest = running.get(i).holds() && to.compareTo(highest) > 0 ? to : highest;
        }
        return highest;
    }
}
