package org.tagformula.core.internal.program;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.internal.syntax.Operator;

/** Tells the tags that a formula needs from those whose absence it provides for, with {@code ??} or a test for null. */
public final class NeededTags {
    private NeededTags() {}

    /** Returns those of some absent tags that a formula cannot do without. */
    public static Set<String> among(Set<String> absent, CompiledFormula formula) {
        Term root = CheckedFormula.of(formula).program().root;
        Set<Term> lacking = new HashSet<>();
        for (Term term : root.postOrder(each -> each.operands)) {
            if (term.action instanceof Term.TagRead tag ? absent.contains(tag.name()) : lacks(term, lacking)) {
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

    private static boolean lacks(Term term, Set<Term> lacking) {
        if (term.action == Operator.DEFAULT) {
            return lacking.containsAll(term.operands);
        }
        if (term.action == Operator.CHOICE && isNullTest(term.operand(0))) {
            return lacking.containsAll(term.operands.subList(1, 3));
        }
        return !isNullTest(term) && term.operands.stream().anyMatch(lacking::contains);
    }

    private static boolean isNullTest(Term term) {
        return term.action instanceof Operator operator
                && operator.isEquality()
                && term.operands.stream().anyMatch(Term::isNullLiteral);
    }
}
