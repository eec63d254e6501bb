package org.tagformula.core.internal.program;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.internal.syntax.Operator;

/** Tells the tags that a formula needs from those whose absence it provides for, with {@code ??} or a test for null. */
public final class NeededTags {
    private NeededTags() {}

    /** Returns those of some absent tags that a formula cannot do without. */
    public static Set<String> among(Set<String> absent, CompiledFormula formula) {
        Term root = CheckedFormula.of(formula).program().root;
        Set<Term> lacking = new HashSet<>();
        Map<Term, Boolean> decided = new HashMap<>();
        for (Term term : root.postOrder(each -> each.operands)) {
            Boolean answer = answer(term, lacking, decided);
            if (answer != null) {
                decided.put(term, answer);
            } else if (term.action instanceof Term.TagRead tag
                    ? absent.contains(tag.name())
                    : lacks(term, lacking, decided)) {
                lacking.add(term);
            }
        }
        Set<String> needed = new LinkedHashSet<>();
        for (Term term : root.postOrder(each -> lacking.contains(each) ? each.operands : List.of())) {
            if (term.action instanceof Term.TagRead tag && lacking.contains(term)) {
                needed.add(tag.name());
            }
        }
        return needed;
    }

    /** Returns a term's value if a test for null decides it, as in {@code x !== null && x > 1} with no x. */
    private static @Nullable Boolean answer(Term term, Set<Term> lacking, Map<Term, Boolean> decided) {
        if (isNullTest(term) && term.operands.stream().anyMatch(lacking::contains)) {
            return term.action == Operator.SAME;
        }
        if (term.action == Operator.NOT && decided.containsKey(term.operand(0))) {
            return !decided.getOrDefault(term.operand(0), false);
        }
        if (term.action == Operator.AND || term.action == Operator.OR) {
            Boolean decisive = term.action == Operator.OR;
            if (term.operands.stream().anyMatch(operand -> decisive.equals(decided.get(operand)))) {
                return decisive;
            }
            if (term.operands.stream().allMatch(decided::containsKey)) {
                return !decisive;
            }
        }
        return null;
    }

    private static boolean lacks(Term term, Set<Term> lacking, Map<Term, Boolean> decided) {
        Boolean test = term.action == Operator.CHOICE ? decided.get(term.operand(0)) : null;
        if (test != null) {
            return lacking.contains(term.operand(test ? 1 : 2));
        }
        if (term.action == Operator.DEFAULT) {
            return lacking.containsAll(term.operands);
        }
        if (term.action == Operator.CHOICE && isNullTest(term.operand(0))) {
            return lacking.containsAll(term.operands.subList(1, 3));
        }
        return !isNullTest(term) && term.operands.stream().anyMatch(lacking::contains);
    }

    private static boolean isNullTest(Term term) {
        return (term.action == Operator.SAME || term.action == Operator.NOT_SAME)
                && term.operands.stream().anyMatch(Term::isNullLiteral);
    }
}
