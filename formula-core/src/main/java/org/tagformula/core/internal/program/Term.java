package org.tagformula.core.internal.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.syntax.Node;

/** A checked sub-expression. A long chain of operators is a deep tree, so it is walked with a stack. */
final class Term {
    /** What a term reads a tag with. */
    record TagRead(String name, @Nullable ValueType declared) {}

    record Temporal(Signature function, List<Object> settings) {
        /** Returns its interval, or 0 if it has none. */
        long intervalMillis() {
            return !settings.isEmpty() && settings.get(0) instanceof Long millis ? millis : 0;
        }
    }

    record Constant(@Nullable Object value) {}

    /** Stands for a term that is wrong in a way already reported. */
    static final Object INVALID = "invalid";

    /** A {@link Constant}, {@link TagRead}, {@link Temporal}, operator or Math function. */
    final Object action;

    final List<Term> operands;
    final int start;
    final int end;
    final boolean bracketed;

    /** The types that it can have; narrowed to those that its user accepts before code is emitted. */
    int types;

    /** Where its value lies in a frame. */
    int slot;

    Term(Node node, Object action, List<Term> operands, int types) {
        this.action = action;
        this.operands = operands;
        this.start = node.start;
        this.end = node.end;
        this.bracketed = node.isBracketed();
        this.types = types;
    }

    Term operand(int index) {
        return operands.get(index);
    }

    boolean canBe(int wanted) {
        return (types & wanted) != 0;
    }

    boolean isNullLiteral() {
        return action instanceof Constant constant && constant.value() == null;
    }

    /** Returns the operands that are computed in the same program: a temporal call's argument has its own. */
    List<Term> localOperands() {
        return action instanceof Temporal ? List.of() : operands;
    }

    /** Returns this term and all below it, each after its operands. */
    List<Term> postOrder(Function<Term, List<Term>> children) {
        List<Term> order = new ArrayList<>();
        Deque<Term> pending = new ArrayDeque<>(List.of(this));
        while (!pending.isEmpty()) {
            Term term = pending.pop();
            order.add(term);
            children.apply(term).forEach(pending::push);
        }
        Collections.reverse(order);
        return order;
    }
}
