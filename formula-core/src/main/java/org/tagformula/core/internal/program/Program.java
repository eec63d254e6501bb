package org.tagformula.core.internal.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.core.ValueType;

/**
 * The validated form: straight-line code over numbered slots, so the cost of a run is its length. The slots are the
 * inputs, then the constants, then one for each instruction.
 */
public final class Program {
    final String source;
    final Term root;
    final List<Input> inputs;
    /** For each input, the {@link Cell} flags that put it in error. */
    final int[] forbidden;

    final List<Cell> constants;
    final int[] code;
    /** Whether any slot needs an object beside its number. */
    final boolean mixed;

    /** The code for when every input of an open type holds a number, as is usual; null if strings are always involved. */
    final int @Nullable [] plainCode;
    /** For each input, the flags that the plain code cannot take. */
    final int[] unusual;

    private final double[] thresholds;
    final Limits limits;

    Program(
            String source,
            Term root,
            List<Input> inputs,
            int[] forbidden,
            List<Cell> constants,
            int[] code,
            boolean mixed,
            Limits limits) {
        this.source = source;
        this.root = root;
        this.inputs = List.copyOf(inputs);
        this.forbidden = forbidden;
        this.constants = List.copyOf(constants);
        this.code = code;
        this.mixed = mixed;
        this.limits = limits;
        this.plainCode = mixed ? Shortcuts.plainCode(code, constants) : code;
        this.unusual = mixed ? Shortcuts.unusual(forbidden) : forbidden;
        this.thresholds = Shortcuts.thresholds(this);
    }

    public List<Input> inputs() {
        return inputs;
    }

    /** Returns the one constant that an input is compared with, if that is its only use, and otherwise NaN. */
    public double threshold(int input) {
        return thresholds[input];
    }

    /** If the program only passes its one input on, returns the flags with which that is an error; otherwise 0. */
    public int refusedIfPassedOn() {
        return code.length == 0 && forbidden.length == 1 ? forbidden[0] : 0;
    }

    public Set<ValueType> resultTypes() {
        return Types.members(root.types);
    }

    /** Returns the temporal call that is the whole program, if that is all it is. */
    public Input.@Nullable Call soleCall() {
        return root.action instanceof Term.Temporal ? (Input.Call) inputs.get(0) : null;
    }

    /** Returns every mention of a tag in source order, also inside temporal calls. */
    public List<Input.Tag> tags() {
        List<Input.Tag> tags = new ArrayList<>();
        for (Input input : inputs) {
            if (input instanceof Input.Call call) {
                tags.addAll(call.argument().tags());
            } else {
                tags.add((Input.Tag) input);
            }
        }
        return tags;
    }

    int firstComputedSlot() {
        return inputs.size() + constants.size();
    }

    int slotCount() {
        return firstComputedSlot() + code.length / Op.WIDTH;
    }
}
