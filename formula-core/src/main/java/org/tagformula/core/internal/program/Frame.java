package org.tagformula.core.internal.program;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter: one program bound to the cells that it reads, with its slots. Every instruction runs, whichever
 * branch is taken; {@link Blame} decides afterwards whether a bad value mattered.
 */
public final class Frame {
    private static final @Nullable Object[] NO_OBJECTS = new Object[0];

    final Program program;
    final Cell[] cells;
    final double[] slots;
    final @Nullable Object[] objects;

    // Copied from the program, to save a cache miss on each run.
    private final int[] code;
    private final int[] forbidden;
    private final int firstComputed;
    private final int result;
    private final boolean mixed;

    private int seen;
    private @Nullable String error;

    public Frame(Program program, Cell[] cells) {
        this.program = program;
        this.cells = cells;
        this.code = program.code;
        this.forbidden = program.forbidden;
        this.firstComputed = program.firstComputedSlot();
        this.result = program.root.slot;
        this.mixed = program.mixed;
        this.slots = new double[program.slotCount()];
        this.objects = mixed ? new Object[slots.length] : NO_OBJECTS;
        for (int i = 0; i < program.constants.size(); i++) {
            slots[cells.length + i] = program.constants.get(i).number;
            if (mixed) {
                objects[cells.length + i] = program.constants.get(i).object;
            }
        }
    }

    /** Evaluates the program, and returns the result as a {@link Cell}'s number: NaN for null or an error. */
    public double run() {
        return finish(load());
    }

    /** Evaluates like {@link #run}, but reads each interrupted hold as null. */
    public double runCautiously() {
        boolean suspect = load();
        for (int i = 0; i < cells.length; i++) {
            if (cells[i].has(Cell.INTERRUPTED)) {
                slots[i] = Double.NaN;
            }
        }
        return finish(suspect);
    }

    /** Returns whether any input of the last run had a flag. */
    public boolean saw(int flag) {
        return (seen & flag) != 0;
    }

    /** Returns why the last run has no result, or null if it has one. */
    public @Nullable String error() {
        return error;
    }

    public boolean isTrue() {
        return error == null && slots[result] == 1 && typeAt(program.root) == Types.BOOLEAN;
    }

    public boolean isNumber() {
        return error == null && typeAt(program.root) == Types.NUMBER;
    }

    /** Returns the result of the last run, boxed. */
    public @Nullable Object value() {
        return error == null ? valueOf(program.root) : null;
    }

    /** Copies the result of the last run into a cell, and returns whether it differs. Zero equals minus zero. */
    public boolean copyResult(Cell target) {
        if (!isNumber()) {
            return target.set(value());
        }
        boolean same = target.has(Types.NUMBER) && target.number == slots[result];
        return target.setNumber(slots[result], 0) && !same;
    }

    public Program program() {
        return program;
    }

    /** Returns the cells that the program reads, one for each of its inputs. The array is not to be changed. */
    public Cell[] cells() {
        return cells;
    }

    @Nullable
    Object valueOf(Term term) {
        if (term.slot < cells.length) {
            return cells[term.slot].value();
        }
        double number = slots[term.slot];
        if (Double.isNaN(number)) {
            return null;
        }
        return switch (typeAt(term)) {
            case Types.NUMBER -> number;
            case Types.BOOLEAN -> number == 1;
            default -> Objects.toString(objects[term.slot]);
        };
    }

    private int typeAt(Term term) {
        if (Types.isPlain(term.types) || !mixed) {
            return term.types;
        }
        Object object = objects[term.slot];
        return object == null ? Types.NUMBER : Types.ofValue(object);
    }

    /** Copies the inputs into their slots, and returns whether any is of a type that its user refuses. */
    private boolean load() {
        int all = 0;
        int wrong = 0;
        for (int i = 0; i < cells.length; i++) {
            Cell cell = cells[i];
            slots[i] = cell.number;
            all |= cell.flags;
            wrong |= cell.flags & forbidden[i];
            if (mixed) {
                objects[i] = cell.object;
            }
        }
        seen = all;
        return wrong != 0;
    }

    private double finish(boolean suspectInput) {
        boolean suspect = execute() || suspectInput;
        error = suspect ? new Blame(this).messageFor(program.root) : null;
        return error == null ? slots[result] : Double.NaN;
    }

    /** Returns whether an instruction met operands that do not fit each other. */
    private boolean execute() {
        int[] code = this.code;
        double[] slots = this.slots;
        boolean clash = false;
        for (int at = 0, slot = firstComputed; at < code.length; at += Op.WIDTH, slot++) {
            int op = code[at];
            double x = slots[code[at + 1]];
            double y = slots[code[at + 2]];
            slots[slot] = switch (op) {
                case Op.ADD -> x + y;
                case Op.SUBTRACT -> x - y;
                case Op.MULTIPLY -> x * y;
                case Op.DIVIDE -> x / y;
                case Op.REMAINDER -> x % y;
                case Op.NEGATE -> -x;
                case Op.LESS -> Logic.less(x, y);
                case Op.LESS_OR_EQUAL -> Logic.lessOrEqual(x, y);
                case Op.EQUAL -> Logic.equal(x, y);
                case Op.NOT_EQUAL -> 1 - Logic.equal(x, y);
                case Op.SAME -> Logic.same(x, y);
                case Op.NOT_SAME -> 1 - Logic.same(x, y);
                case Op.NOT -> 1 - x;
                case Op.AND -> Logic.and(x, y);
                case Op.OR -> Logic.or(x, y);
                case Op.DEFAULT -> Double.isNaN(x) ? y : x;
                case Op.CHOICE -> x == 1 ? y : x == 0 ? slots[code[at + 3]] : Double.NaN;
                case Op.ABS -> Math.abs(x);
                case Op.MAX -> Math.max(x, y);
                case Op.MIN -> Math.min(x, y);
                case Op.CALL_ONE -> MathFunction.ofCode(code[at + 3]).ofOne.applyAsDouble(x);
                case Op.CALL_TWO -> MathFunction.ofCode(code[at + 3]).ofTwo.applyAsDouble(x, y);
                default -> {
                    if (op < Op.BOX_BOOLEAN) {
                        yield bitwise(op, x, y);
                    }
                    double number = MixedOps.execute(this, at, slot);
                    clash |= objects[slot] instanceof MixedOps.Failure;
                    yield number;
                }
            };
        }
        return clash;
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
