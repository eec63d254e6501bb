package org.tagformula.core.internal.program;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Signature.StartUp;
import org.tagformula.core.internal.syntax.Operator;
import org.tagformula.core.internal.syntax.Problems;

/** Warns of formulae that compile but do not do what they seem to. */
final class Pitfalls {
    private static final Set<StartUp> SO_FAR = Set.of(StartUp.LOW, StartUp.HIGH);

    private Pitfalls() {}

    static void warnOf(List<Term> terms, Problems problems) {
        long longestGuard = 0;
        for (Term term : terms) {
            longestGuard = Math.max(longestGuard, intervalOf(term, Set.of(StartUp.WAITS)));
        }
        for (Term term : terms) {
            if (term.action instanceof Term.Temporal call && call.function().argument() == Signature.Argument.ANY) {
                forgottenTagValue(term.operand(0), problems);
            }
            if (term.action instanceof Operator operator && (operator.isEquality() || operator.isOrdering())) {
                comparisonWithNull(term, operator, problems);
                sundayAsZero(term, operator, problems);
                Term small = sideTestedForSmallness(term, operator);
                Term large = term.operand(term.operand(0).equals(small) ? 1 : 0);
                if (small != null && intervalOf(small, SO_FAR) > longestGuard) {
                    trueAtStartUp(term, small, problems);
                } else if (operator.isOrdering() && intervalOf(large, Set.of(StartUp.HIGH)) > longestGuard) {
                    trueAtStartUp(term, large, problems);
                }
            }
        }
    }

    private static void forgottenTagValue(Term argument, Problems problems) {
        if (argument.action instanceof Term.Constant constant && constant.value() instanceof String) {
            String text = problems.excerpt(argument.start, argument.end);
            problems.warning(
                    argument.start,
                    argument.end,
                    "this is a string, which never changes",
                    "for a tag, write tagValue(" + text + ")");
        }
    }

    private static void sundayAsZero(Term term, Operator operator, Problems problems) {
        if (operator.isEquality()
                && term.operands.stream().anyMatch(Pitfalls::isZero)
                && term.operands.stream()
                        .anyMatch(side -> side.action instanceof Term.Temporal call
                                && call.function().name().equals("dayOfWeek"))) {
            problems.warning(term.start, term.end, "dayOfWeek is never 0", "write 7 for Sunday");
        }
    }

    private static void comparisonWithNull(Term term, Operator operator, Problems problems) {
        boolean strict = operator == Operator.SAME || operator == Operator.NOT_SAME;
        if (!strict && (term.operand(0).isNullLiteral() || term.operand(1).isNullLiteral())) {
            problems.warning(
                    term.start,
                    term.end,
                    "'" + operator + " null' is always null, so it is never true",
                    "write " + (operator == Operator.NOT_EQUAL ? "!==" : "===") + " null");
        }
    }

    private static @Nullable Term sideTestedForSmallness(Term comparison, Operator operator) {
        Term left = comparison.operand(0);
        Term right = comparison.operand(1);
        return switch (operator) {
            case LESS, LESS_OR_EQUAL -> left;
            case GREATER, GREATER_OR_EQUAL -> right;
            case EQUAL, SAME -> isZero(right) ? left : isZero(left) ? right : null;
            default -> null;
        };
    }

    private static void trueAtStartUp(Term comparison, Term window, Problems problems) {
        Term argument = window.operand(0);
        Term.Temporal call = (Term.Temporal) window.action;
        String watched = problems.excerpt(argument.start, argument.end);
        problems.warning(
                comparison.start,
                comparison.end,
                "this test can be true from the first reading, because " + call.function()
                        + " reports what it has seen so far",
                "guard it: %s(%s !== null, %s) && %s"
                        .formatted(
                                call.intervalMillis() > IntervalLiterals.ONE_DAY ? "valueAgo" : "conditionHoldsFor",
                                argument.action instanceof Operator ? "(" + watched + ")" : watched,
                                IntervalLiterals.spell(call.intervalMillis()),
                                problems.excerpt(comparison.start, comparison.end)));
    }

    private static boolean isZero(Term term) {
        return term.action instanceof Term.Constant constant
                && constant.value() instanceof Double number
                && number == 0;
    }

    private static long intervalOf(Term term, Set<StartUp> kinds) {
        return term.action instanceof Term.Temporal call
                        && kinds.contains(call.function().startUp())
                ? call.intervalMillis()
                : 0;
    }
}
