package org.tagformula.core.internal.program;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one loop that runs code. Every instruction runs, whichever branch is taken, so it has no jumps to follow. */
final class Interpreter {
    private Interpreter() {}

    /**
     * Runs code, and writes each result to the next slot from {@code firstComputed} on.
     *
     * @param frame what mixed instructions keep their objects in; plain code needs none
     */
    static void execute(int[] code, double[] slots, int firstComputed, @Nullable Frame frame) {
        for (int at = 0, slot = firstComputed; at < code.length; at += Op.WIDTH, slot++) {
            int op = code[at];
            double x = slots[code[at + 1]];
            double y = slots[code[at + 2]];
            // A few two-way tests, which processors predict far better than a switch's table of jumps.
            if (op <= Op.DIVIDE) {
                slots[slot] = op <= Op.SUBTRACT ? (op == Op.ADD ? x + y : x - y) : (op == Op.MULTIPLY ? x * y : x / y);
            } else if (op <= Op.LESS_OR_EQUAL) {
                slots[slot] = op == Op.LESS ? Logic.less(x, y) : Logic.lessOrEqual(x, y);
            } else if (op <= Op.OR) {
                slots[slot] = op == Op.AND ? Logic.and(x, y) : Logic.or(x, y);
            } else if (op == Op.NOT) {
                slots[slot] = 1 - x;
            } else if (op == Op.CHOICE) {
                slots[slot] = Double.isNaN(x) ? x : slots[code[at + 3 - ((int) x & 1)]];
            } else if (op < Op.BOX_BOOLEAN) {
                slots[slot] = other(op, x, y, code[at + 3]);
            } else {
                slots[slot] = MixedOps.execute(Objects.requireNonNull(frame), at, slot);
            }
        }
    }

    private static double other(int op, double x, double y, int function) {
        return switch (op) {
            case Op.EQUAL, Op.NOT_EQUAL, Op.SAME, Op.NOT_SAME -> Logic.compare(op, x, y);
            case Op.DEFAULT -> Double.isNaN(x) ? y : x;
            case Op.NEGATE -> -x;
            case Op.REMAINDER -> x % y;
            case Op.ABS -> Math.abs(x);
            case Op.MAX -> Math.max(x, y);
            case Op.MIN -> Math.min(x, y);
            case Op.CALL_ONE -> MathFunction.ofCode(function).ofOne.applyAsDouble(x);
            case Op.CALL_TWO -> MathFunction.ofCode(function).ofTwo.applyAsDouble(x, y);
            default -> bitwise(op, x, y);
        };
    }

    private static double bitwise(int op, double x, double y) {
        int a = JsMath.int32(x);
        int b = JsMath.int32(y);
        long bits = switch (op) {
            case Op.BIT_NOT -> ~a;
            case Op.BIT_AND -> a & b;
            case Op.BIT_OR -> a | b;
            case Op.BIT_XOR -> a ^ b;
            case Op.SHIFT_LEFT -> (int) ((long) a << (b & 31));
            case Op.SHIFT_RIGHT -> a >> b;
            default -> Integer.toUnsignedLong(a >>> b);
        };
        return JsMath.unlessNull(x, y, (double) bits);
    }
}
