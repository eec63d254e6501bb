package org.tagformula.core.internal.program;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.syntax.Operator;

/** Lists the value of every tag and sub-expression of a frame, outermost first. */
public final class Explainer {
    /** A cell that holds the result of a temporal call. */
    public interface CallCell {
        /** Returns since when a hold's condition has been met, if it is met. */
        @Nullable
        Instant since();
    }

    private record Pending(Term term, int depth) {}

    private final List<Explanation.Step> steps = new ArrayList<>();

    private Explainer() {}

    public static Explanation explain(Frame frame) {
        Explainer explainer = new Explainer();
        explainer.visit(frame.program, frame.cells, 0);
        return new Explanation(explainer.steps);
    }

    /** Runs a frame of its own, since a shared call's frame may point into another formula's text. */
    private void visit(Program program, Cell[] cells, int rootDepth) {
        Frame frame = new Frame(program, cells);
        frame.run();
        Blame blame = new Blame(frame);
        Deque<Pending> pending = new ArrayDeque<>(List.of(new Pending(program.root, rootDepth)));
        while (!pending.isEmpty()) {
            Pending next = pending.pop();
            Term term = next.term();
            if (term.action instanceof Term.Constant && !steps.isEmpty()) {
                continue;
            }
            Cell cell = term.slot < cells.length ? cells[term.slot] : null;
            steps.add(new Explanation.Step(
                    next.depth(),
                    Excerpts.of(program.source, term.start, term.end),
                    cell == null ? null : cell.tagName(),
                    cell == null && blame.reached(term) ? null : frame.valueOf(term),
                    cell instanceof CallCell call ? call.since() : null,
                    cell != null || next.depth() == rootDepth ? blame.messageFor(term) : null));
            if (cell != null && program.inputs.get(term.slot) instanceof Input.Call call) {
                visit(call.argument(), Objects.requireNonNull(cell.source()).cells, next.depth() + 1);
            }
            pushOperands(term, next.depth() + 1, pending);
        }
    }

    /** Pushes operands last first. A chain of one operator, such as {@code a && b && c}, is one step. */
    private static void pushOperands(Term term, int depth, Deque<Pending> pending) {
        List<Term> operands = term.localOperands();
        while (term.action instanceof Operator && operands.size() == 2 && continuesChain(operands.get(0), term)) {
            pending.push(new Pending(operands.get(1), depth));
            operands = operands.get(0).operands;
        }
        for (int i = operands.size() - 1; i >= 0; i--) {
            pending.push(new Pending(operands.get(i), depth));
        }
    }

    private static boolean continuesChain(Term left, Term whole) {
        return left.action.equals(whole.action) && !left.bracketed;
    }
}
