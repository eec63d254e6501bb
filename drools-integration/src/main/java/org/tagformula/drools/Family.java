package org.tagformula.drools;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.tagformula.drools.internal.conditions.CompiledCondition;
import org.tagformula.drools.internal.devices.FormulaTemplate;
import org.tagformula.drools.internal.drl.RuleFormulae;

/** A formula or a condition, as defined now. It has one {@link Instance} for each device, or one if it has no placeholders. */
sealed interface Family {
    /** Returns the formula whose placeholders make the devices. */
    FormulaTemplate template();

    /** Returns the devices that run without a reading. */
    default List<Map<String, String>> listed() {
        return template().placeholders().isEmpty() ? List.of(Map.of()) : List.of();
    }

    /** Returns the formulae that an instance runs. */
    default List<FormulaTemplate> formulae() {
        return List.of(template());
    }

    /** Returns whether an edit to this definition may hand the earlier one's calls on to other formulae. */
    default boolean bequeaths(Family earlier) {
        return !runsLike(earlier);
    }

    /** Returns whether an instance of an earlier definition can keep its running formulae. */
    default boolean runsLike(Family earlier) {
        return formulae().stream()
                .map(FormulaTemplate::formula)
                .toList()
                .equals(earlier.formulae().stream()
                        .map(FormulaTemplate::formula)
                        .toList());
    }

    record OfRules(RuleFormulae.Named named) implements Family {
        @Override
        public FormulaTemplate template() {
            return named.template();
        }

        /** A rule that no longer names this formula may have respelled it, while other rules keep it running. */
        @Override
        public boolean bequeaths(Family earlier) {
            return !runsLike(earlier) || !named.rules().containsAll(((OfRules) earlier).named.rules());
        }
    }

    record OfCondition(CompiledCondition condition) implements Family {
        @Override
        public FormulaTemplate template() {
            return condition.when();
        }

        @Override
        public List<Map<String, String>> listed() {
            return template().placeholders().isEmpty() ? List.of(Map.of()) : condition.each();
        }

        @Override
        public List<FormulaTemplate> formulae() {
            FormulaTemplate clearWhen = condition.clearWhen();
            return clearWhen == null ? List.of(template()) : List.of(template(), clearWhen);
        }
    }

    record OfWatch(FormulaTemplate template, Consumer<Formula> listener) implements Family {}
}
