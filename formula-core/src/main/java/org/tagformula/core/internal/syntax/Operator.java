package org.tagformula.core.internal.syntax;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Every operator with its spelling and precedence; a higher one binds tighter. */
public enum Operator {
    NOT("!", 0),
    BIT_NOT("~", 0),
    NEGATE("-", 0),
    POWER("**", 11),
    MULTIPLY("*", 10),
    DIVIDE("/", 10),
    REMAINDER("%", 10),
    ADD("+", 9),
    SUBTRACT("-", 9),
    SHIFT_LEFT("<<", 8),
    SHIFT_RIGHT(">>", 8),
    SHIFT_RIGHT_UNSIGNED(">>>", 8),
    LESS("<", 7),
    LESS_OR_EQUAL("<=", 7),
    GREATER(">", 7),
    GREATER_OR_EQUAL(">=", 7),
    EQUAL("==", 6),
    NOT_EQUAL("!=", 6),
    SAME("===", 6),
    NOT_SAME("!==", 6),
    BIT_AND("&", 5),
    BIT_XOR("^", 4),
    BIT_OR("|", 3),
    AND("&&", 2),
    OR("||", 1),
    DEFAULT("??", 1),
    CHOICE("?:", -1);

    private static final Map<String, Operator> PREFIX = bySymbol(operator -> operator.precedence == 0);
    private static final Map<String, Operator> INFIX = bySymbol(operator -> operator.precedence > 0);

    private final String symbol;
    private final int precedence;

    Operator(String symbol, int precedence) {
        this.symbol = symbol;
        this.precedence = precedence;
    }

    static @Nullable Operator prefix(String symbol) {
        return PREFIX.get(symbol);
    }

    static @Nullable Operator infix(String symbol) {
        return INFIX.get(symbol);
    }

    /** Returns whether it takes its right operand before an operator that follows does. Only powers group to the right. */
    boolean bindsBefore(Operator following) {
        return precedence > following.precedence || (precedence == following.precedence && this != POWER);
    }

    public boolean isOrdering() {
        return precedence == LESS.precedence;
    }

    public boolean isEquality() {
        return precedence == EQUAL.precedence;
    }

    @Override
    public String toString() {
        return symbol;
    }

    private static Map<String, Operator> bySymbol(Predicate<Operator> wanted) {
        return Arrays.stream(values()).filter(wanted).collect(Collectors.toMap(Operator::toString, o -> o));
    }
}
