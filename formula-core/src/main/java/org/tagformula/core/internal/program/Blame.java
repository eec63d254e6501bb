package org.tagformula.core.internal.program;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.syntax.Operator;

/**
 * Follows bad values through a frame that has run, to find which results they reached. A value is not used by a branch
 * that is not taken, nor by {@code &&} or {@code ||} when the other side settles the result.
 */
final class Blame {
    private static final int NONE = -1;
    private static final int MOST_TAGS_NAMED = 4;

    private final Frame frame;
    /** For each slot, the slot at which its error began. */
    private final int[] causes;

    Blame(Frame frame) {
        this.frame = frame;
        this.causes = new int[frame.slots.length];
        Arrays.fill(causes, NONE);
        Program program = frame.program;
        for (int i = 0; i < frame.cells.length; i++) {
            causes[i] = frame.cells[i].has(program.forbidden[i]) ? i : NONE;
        }
        for (int at = 0, slot = program.firstComputedSlot(); at < program.code.length; at += Op.WIDTH, slot++) {
            int inherited =
                    inherited(program.code[at], program.code[at + 1], program.code[at + 2], program.code[at + 3]);
            boolean failed = frame.usedObjects && frame.objects[slot] instanceof MixedOps.Failure;
            causes[slot] = inherited == NONE && failed ? slot : inherited;
        }
    }

    private int inherited(int op, int a, int b, int c) {
        int either = causes[a] != NONE ? causes[a] : causes[b];
        double x = frame.slots[a];
        return switch (op) {
            case Op.AND -> isSurely(a, 0) || isSurely(b, 0) ? NONE : either;
            case Op.OR -> isSurely(a, 1) || isSurely(b, 1) ? NONE : either;
            case Op.DEFAULT, Op.MIXED_DEFAULT -> Double.isNaN(x) ? either : causes[a];
            case Op.CHOICE, Op.MIXED_CHOICE ->
                causes[a] != NONE || Double.isNaN(x) ? causes[a] : causes[x == 1 ? b : c];
            default -> either;
        };
    }

    private boolean isSurely(int slot, double truth) {
        return causes[slot] == NONE && frame.slots[slot] == truth;
    }

    boolean reached(Term term) {
        return causes[term.slot] != NONE;
    }

    /** Returns why a term is in error, or null if it is not. */
    @Nullable
    String messageFor(Term term) {
        int cause = causes[term.slot];
        if (cause == NONE) {
            return null;
        }
        if (cause < frame.cells.length) {
            Cell cell = frame.cells[cause];
            int needed = Types.ANY & ~frame.program.forbidden[cause];
            return cell.has(Cell.FAULT)
                    ? cell.fault()
                    : holding(cause) + ", but " + Types.describe(needed) + " is needed";
        }
        Term failed = term.postOrder(Term::localOperands).stream()
                .filter(each -> each.slot == cause)
                .findFirst()
                .orElseThrow();
        return failure(failed);
    }

    private String failure(Term term) {
        String text = Excerpts.of(frame.program.source, term.start, term.end);
        if (frame.objects[term.slot] == MixedOps.Failure.STRING_TOO_LONG) {
            return text + " is longer than " + LimitChecks.describe(frame.program.limits, Limit.MAX_STRING_LENGTH);
        }
        String needed = term.action != Operator.ADD
                ? "two values of one type"
                : term.canBe(Types.NUMBER) ? "two numbers or a string" : "a string";
        return term.postOrder(Term::localOperands).stream()
                .filter(each -> each.slot < frame.cells.length)
                .map(each -> holding(each.slot))
                .distinct()
                .limit(MOST_TAGS_NAMED)
                .collect(Collectors.joining(" and ", "", ", but " + text + " needs " + needed));
    }

    private String holding(int input) {
        Cell cell = frame.cells[input];
        Object value = cell.value();
        String type = value == null ? "" : Types.describe(Types.ofValue(value)).replace("a ", "the ") + " ";
        String holder = frame.program.inputs.get(input) instanceof Input.Call call
                ? Excerpts.of(call.text()) + " is "
                : "tag " + Excerpts.quoted(String.valueOf(cell.tagName())) + " holds ";
        return holder + type + Excerpts.of(Values.toLiteral(value));
    }
}
