package org.tagformula.core.internal.engine;

import org.tagformula.core.CompiledFormula;
import org.tagformula.core.internal.program.Frame;

/** The running formula of a computed tag. It ranks before the tag's readers, so they see its result in the same instant. */
final class TagWriter extends Watch {
    private final Tag tag;

    TagWriter(Tag tag, CompiledFormula formula, Frame frame, Listener listener, Linker linker, long start) {
        super(formula, frame, listener, linker, start);
        this.tag = tag;
    }

    @Override
    void update(Timeline timeline) {
        super.update(timeline);
        // Missing data is no recovery, also where it has broken a hold inside a computed tag.
        boolean interrupted = frame.saw(INTERRUPTED) && frame.runCautiously() != number();
        double before = tag.plainNumber();
        // While it is unknown, other tags may be missing now.
        if (tag.set(number(), object(), interrupted ? INTERRUPTED : 0) || interrupted || Double.isNaN(number())) {
            tag.wakeReaders(timeline, before);
        }
    }

    @Override
    Signal output() {
        return equals(tag.writer) ? tag : this;
    }
}
