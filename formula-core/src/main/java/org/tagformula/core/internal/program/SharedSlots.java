package org.tagformula.core.internal.program;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One array of slots for many stateless programs: scratch space first, then each tag and constant once. Plain code that
 * is moved here reads its inputs where they lie, which saves copying and checking them on each run.
 */
public final class SharedSlots {
    private static final int SCRATCH = 64;

    private static final class TagCell extends Cell {
        final String name;
        final int slot;
        int lastType;

        TagCell(String name, int slot) {
            this.name = name;
            this.slot = slot;
        }

        @Override
        public String tagName() {
            return name;
        }
    }

    private final Map<String, TagCell> tags = new HashMap<>();
    private final Map<Double, Integer> constants = new HashMap<>();
    private double[] slots = new double[SCRATCH + 16];
    private int used = SCRATCH;
    private long typeChanges;

    public Cell cell(String tag) {
        return tagCell(tag);
    }

    public void set(String tag, @Nullable Object value) {
        TagCell cell = tagCell(tag);
        cell.set(value);
        changed(cell);
    }

    public void setNumber(String tag, double value) {
        TagCell cell = tagCell(tag);
        cell.setNumber(value, 0);
        changed(cell);
    }

    /** Returns a count that changes whenever a tag takes another type. Null fits any, so it is no change. */
    public long typeChanges() {
        return typeChanges;
    }

    /** Returns whether the plain code can take a frame's inputs, for as long as no tag takes another type. */
    public boolean suit(Frame frame) {
        return IntStream.range(0, frame.cells.length)
                .allMatch(i -> (((TagCell) frame.cells[i]).lastType & frame.program.unusual[i]) == 0);
    }

    /** Returns a frame's plain code with its operands moved here, or null if it has none that fits. */
    public int @Nullable [] move(Frame frame) {
        int[] code = frame.program.plainCode;
        if (code == null || code.length == 0 || code.length > SCRATCH * Op.WIDTH) {
            return null;
        }
        int[] moved = code.clone();
        for (int at = 0; at < code.length; at += Op.WIDTH) {
            for (int operand = at + (code[at] == Op.CHOICE ? 3 : 2); operand > at; operand--) {
                moved[operand] = slotFor(frame, code[operand]);
            }
        }
        return moved;
    }

    /** Runs moved code, whose last instruction gives the result. */
    public double run(int[] moved) {
        Interpreter.execute(moved, slots, 0, null);
        return slots[moved.length / Op.WIDTH - 1];
    }

    private int slotFor(Frame frame, int slot) {
        if (slot < frame.cells.length) {
            return ((TagCell) frame.cells[slot]).slot;
        }
        int computed = slot - frame.program.firstComputedSlot();
        return computed >= 0 ? computed : constants.computeIfAbsent(frame.slots[slot], this::newSlot);
    }

    private TagCell tagCell(String tag) {
        TagCell cell = tags.get(tag);
        if (cell == null) {
            cell = new TagCell(tag, newSlot(Double.NaN));
            tags.put(tag, cell);
        }
        return cell;
    }

    private int newSlot(double value) {
        if (used == slots.length) {
            slots = Arrays.copyOf(slots, 2 * used);
        }
        slots[used] = value;
        return used++;
    }

    private void changed(TagCell cell) {
        slots[cell.slot] = cell.number;
        if (cell.type() != 0 && cell.type() != cell.lastType) {
            cell.lastType = cell.type();
            typeChanges++;
        }
    }
}
