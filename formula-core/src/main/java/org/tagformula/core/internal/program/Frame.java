package org.tagformula.core.internal.program;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One program bound to the cells that it reads, with its slots. After a run, {@link Blame} decides whether a bad value mattered. */
public final class Frame {
    private static final @Nullable Object[] NO_OBJECTS = new Object[0];

    final Program program;
    final Cell[] cells;
    final double[] slots;
    final @Nullable Object[] objects;

    // Copied from the program, to save a cache miss on each run.
    private final int @Nullable [] plainCode;
    private final int[] unusual;
    private final int firstComputed;
    private final int result;
    private final int resultTypes;

    /** Whether the last run kept an object beside each slot. */
    boolean usedObjects;

    /** Whether an instruction of the last run met operands that do not fit each other. */
    boolean clashed;

    private int seen;
    private @Nullable String error;

    public Frame(Program program, Cell[] cells) {
        this.program = program;
        this.cells = cells;
        this.plainCode = program.plainCode;
        this.unusual = program.unusual;
        this.firstComputed = program.firstComputedSlot();
        this.result = program.root.slot;
        this.resultTypes = program.root.types;
        this.slots = new double[program.slotCount()];
        this.objects = program.mixed ? new Object[slots.length] : NO_OBJECTS;
        for (int i = 0; i < program.constants.size(); i++) {
            slots[cells.length + i] = program.constants.get(i).number;
            if (program.mixed) {
                objects[cells.length + i] = program.constants.get(i).object;
            }
        }
    }

    /** Evaluates the program, and returns the result as a {@link Cell}'s number: NaN for null or an error. */
    public double run() {
        if (load() || plainCode == null) {
            return runInFull();
        }
        Interpreter.execute(plainCode, slots, firstComputed, null);
        if (usedObjects || error != null) {
            usedObjects = false;
            error = null;
        }
        return slots[result];
    }

    /** Evaluates like {@link #run}, but reads each interrupted hold as null. */
    public double runCautiously() {
        load();
        for (int i = 0; i < cells.length; i++) {
            if (cells[i].has(Cell.INTERRUPTED)) {
                slots[i] = Double.NaN;
            }
        }
        return runInFull();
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
        return error == null && slots[result] == 1 && typeAt(result, resultTypes) == Types.BOOLEAN;
    }

    public boolean isNumber() {
        return error == null && typeAt(result, resultTypes) == Types.NUMBER;
    }

    /** Returns the result of the last run, boxed. */
    public @Nullable Object value() {
        return error == null ? valueAt(result, resultTypes) : null;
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
        return valueAt(term.slot, term.types);
    }

    private @Nullable Object valueAt(int slot, int types) {
        if (slot < cells.length) {
            return cells[slot].value();
        }
        double number = slots[slot];
        if (Double.isNaN(number)) {
            return null;
        }
        return switch (typeAt(slot, types)) {
            case Types.NUMBER -> number;
            case Types.BOOLEAN -> number == 1;
            default -> Objects.toString(objects[slot]);
        };
    }

    private int typeAt(int slot, int types) {
        if (Types.isPlain(types)) {
            return types;
        }
        Object object = usedObjects ? objects[slot] : null;
        return object == null ? Types.NUMBER : Types.ofValue(object);
    }

    /** Copies the inputs into their slots, and returns whether any is one that the plain code cannot take. */
    private boolean load() {
        int all = 0;
        int odd = 0;
        for (int i = 0; i < cells.length; i++) {
            Cell cell = cells[i];
            slots[i] = cell.number;
            all |= cell.flags;
            odd |= cell.flags & unusual[i];
        }
        seen = all;
        return odd != 0;
    }

    /** Runs on loaded inputs of any type, right or wrong. */
    private double runInFull() {
        usedObjects = program.mixed;
        boolean suspect = false;
        for (int i = 0; i < cells.length; i++) {
            suspect |= cells[i].has(program.forbidden[i]);
            if (usedObjects) {
                objects[i] = cells[i].object;
            }
        }
        clashed = false;
        Interpreter.execute(program.code, slots, firstComputed, this);
        error = suspect || clashed ? new Blame(this).messageFor(program.root) : null;
        return error == null ? slots[result] : Double.NaN;
    }
}
