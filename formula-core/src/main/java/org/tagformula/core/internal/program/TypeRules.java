package org.tagformula.core.internal.program;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.syntax.Node;
import org.tagformula.core.internal.syntax.Operator;
import org.tagformula.core.internal.syntax.Problems;

/** Which types each operator takes and gives, and what to say when they do not fit. */
final class TypeRules {
    private final Problems problems;

    TypeRules(Problems problems) {
        this.problems = problems;
    }

    /** Returns the types that an operation can give, and reports operands that cannot fit. */
    int resultOf(Operator operator, List<Term> operands, Node node) {
        Term left = operands.get(0);
        Term right = operands.get(operands.size() - 1);
        return switch (operator) {
            case NOT -> each(operands, Types.BOOLEAN, operator, "a boolean", "for a number, compare it: x == 0");
            case NEGATE, BIT_NOT -> each(operands, Types.NUMBER, operator, "a number", null);
            case AND -> each(operands, Types.BOOLEAN, operator, "booleans", "for a number, compare it: x != 0");
            case OR ->
                each(operands, Types.BOOLEAN, operator, "booleans", "for a number, compare it; ?? gives a default");
            case BIT_AND, BIT_OR, BIT_XOR -> bitwise(operator, left, right);
            case ADD -> sum(left, right, node);
            case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> ordering(operator, left, right, node);
            case EQUAL, NOT_EQUAL, SAME, NOT_SAME -> {
                alike(left, right, node, "'" + operator + "' needs two values of one type");
                yield Types.BOOLEAN;
            }
            case DEFAULT -> alike(left, right, node, "the sides of '??' differ in type");
            case CHOICE -> {
                require(left, Types.BOOLEAN, () -> "the test before '?' must be a boolean");
                yield alike(operands.get(1), right, node, "the branches differ in type");
            }
            default -> each(operands, Types.NUMBER, operator, "numbers", null);
        };
    }

    /** Narrows the operands of a checked term, whose own types are final, to the types that it accepts. */
    static void narrowOperands(Term term) {
        if (!(term.action instanceof Operator operator)) {
            term.localOperands().forEach(argument -> argument.types = Types.NUMBER);
            return;
        }
        Term left = term.operand(0);
        Term right = term.operand(term.operands.size() - 1);
        if (operator == Operator.CHOICE) {
            left.types = Types.BOOLEAN;
            term.operand(1).types = term.types;
            right.types = term.types;
        } else if (operator.isOrdering() || operator.isEquality()) {
            left.types &= right.types & (operator.isOrdering() ? Types.ORDERED : Types.ANY);
            right.types = left.types;
        } else if (operator == Operator.ADD && term.types != Types.NUMBER) {
            narrowAddend(left, right, term.types);
            narrowAddend(right, left, term.types);
        } else {
            left.types = term.types;
            right.types = term.types;
        }
    }

    private static void narrowAddend(Term addend, Term other, int result) {
        if (!other.canBe(Types.STRING)) {
            addend.types &= Types.STRING | (result & other.types);
        }
    }

    void require(Term term, int types, Supplier<String> need) {
        require(term, types, need, null);
    }

    void require(Term term, int types, Supplier<String> need, @Nullable String fix) {
        if (!term.canBe(types)) {
            problems.error(term.start, term.end, need.get() + ", but " + describe(term), fix);
        }
    }

    private int each(List<Term> operands, int type, Operator operator, String needed, @Nullable String fix) {
        for (Term operand : operands) {
            if (!operand.canBe(type)) {
                String message = "'" + operator + "' needs " + needed + ", but " + describe(operand);
                problems.error(operand.start, operand.end, message, fix);
                return Types.ANY;
            }
        }
        return type;
    }

    private int bitwise(Operator operator, Term left, Term right) {
        Term comparison = isBareComparison(right) ? right : left;
        String fix = null;
        if (left.canBe(Types.BOOLEAN)
                && right.canBe(Types.BOOLEAN)
                && (left.types == right.types || !isBareComparison(comparison))) {
            fix = "write " + (operator == Operator.BIT_AND ? "&&" : operator == Operator.BIT_OR ? "||" : "!=")
                    + " for booleans";
        } else if (isBareComparison(comparison)) {
            fix = comparison.action + " binds tighter than " + operator + ": add brackets, as in (a " + operator
                    + " b) " + comparison.action + " c";
        }
        return each(List.of(left, right), Types.NUMBER, operator, "numbers", fix);
    }

    private int sum(Term left, Term right, Node node) {
        if (left.action.equals(Term.INVALID) || right.action.equals(Term.INVALID)) {
            return Types.ANY;
        }
        int result = (left.types & right.types & Types.NUMBER) | ((left.types | right.types) & Types.STRING);
        if (result != 0) {
            return result;
        }
        String rule = left.types == right.types ? "booleans do not add" : "'+' adds two numbers or joins a string";
        mismatch(left, right, node, rule, "to count a boolean, write (b ? 1 : 0)");
        return Types.ANY;
    }

    private int ordering(Operator operator, Term left, Term right, Node node) {
        if (isBareComparison(left)) {
            problems.error(
                    node.start,
                    node.end,
                    "comparisons do not chain",
                    "join the comparisons with &&, as in a < b && b < c");
        } else if (!left.canBe(Types.ORDERED) || !right.canBe(Types.ORDERED)) {
            Term unordered = left.canBe(Types.ORDERED) ? right : left;
            require(
                    unordered,
                    Types.ORDERED,
                    () -> "booleans have no order: '" + operator + "' needs numbers or strings");
        } else {
            alike(left, right, node, "'" + operator + "' needs two numbers or two strings");
        }
        return Types.BOOLEAN;
    }

    private int alike(Term left, Term right, Node node, String rule) {
        if (left.canBe(right.types)) {
            return left.types & right.types;
        }
        mismatch(left, right, node, rule, null);
        return Types.ANY;
    }

    private void mismatch(Term left, Term right, Node node, String rule, @Nullable String fix) {
        String declared = Stream.of(left, right)
                .filter(term -> term.action instanceof Term.TagRead)
                .map(term -> "; " + describe(term))
                .collect(Collectors.joining());
        String found = (Types.describe(left.types) + " and " + Types.describe(right.types)).replaceAll("\\ba ", "");
        problems.error(node.start, node.end, rule + ": found " + found + declared, fix);
    }

    private static boolean isBareComparison(Term term) {
        return !term.bracketed
                && term.action instanceof Operator operator
                && (operator.isOrdering() || operator.isEquality());
    }

    private String describe(Term term) {
        return term.action instanceof Term.TagRead tag
                ? "tag " + Excerpts.quoted(tag.name()) + " is declared a " + tag.declared()
                : problems.excerpt(term.start, term.end) + " is " + Types.describe(term.types);
    }
}
