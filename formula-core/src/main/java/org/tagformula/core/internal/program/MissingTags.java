package org.tagformula.core.internal.program;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tagformula.core.internal.syntax.Operator;

/** Finds the null tags that leave a result unknown, by following unknown values down from it. */
public final class MissingTags {
    private final Set<String> found = new LinkedHashSet<>();
    private final Set<Cell> seen = new HashSet<>();
    private final Deque<Frame> sources = new ArrayDeque<>();

    private MissingTags() {}

    /** Returns them, and for a computed one its own missing tags too. An interrupted hold counts as unknown. */
    public static Set<String> of(Frame frame) {
        MissingTags search = new MissingTags();
        for (Frame next = frame; next != null; next = search.sources.poll()) {
            search.visit(new Frame(next.program, next.cells));
        }
        return search.found;
    }

    private void visit(Frame frame) {
        frame.runCautiously();
        for (Term term : frame.program.root.postOrder(each -> unknownOperands(each, frame))) {
            if (term.slot < frame.cells.length
                    && Double.isNaN(frame.slots[term.slot])
                    && seen.add(frame.cells[term.slot])) {
                Cell cell = frame.cells[term.slot];
                if (cell.tagName() != null && cell.value() == null) {
                    found.add(cell.tagName());
                }
                Optional.ofNullable(cell.source()).ifPresent(sources::add);
            }
        }
    }

    private static List<Term> unknownOperands(Term term, Frame frame) {
        if (!Double.isNaN(frame.slots[term.slot])) {
            return List.of();
        }
        if (term.action != Operator.CHOICE) {
            return term.localOperands();
        }
        double test = frame.slots[term.operand(0).slot];
        return List.of(term.operand(Double.isNaN(test) ? 0 : test == 1 ? 1 : 2));
    }
}
