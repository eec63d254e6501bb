package org.tagformula.core.internal.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.program.CheckedFormula;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.Input;
import org.tagformula.core.internal.program.Program;
import org.tagformula.core.internal.program.Signature;

/** Joins formulae to the graph and takes them out again, sharing equal calls. */
final class Linker {
    private final Timeline timeline;
    private final TagTable tags;
    private final Limits limits;
    private final Map<Call.Key, Call> calls = new HashMap<>();

    Linker(Timeline timeline, TagTable tags, Limits limits) {
        this.timeline = timeline;
        this.tags = tags;
        this.limits = limits;
    }

    RunningFormula link(
            CheckedFormula formula,
            UnaryOperator<String> tagNames,
            Inheritance starts,
            RunningFormula.Listener listener) {
        tags.requireRoomFor(formula.tags().stream().map(tagNames).toList());
        Program program = formula.program();
        Watch watch = new Watch(
                formula, new Frame(program, inputs(program, tagNames, starts)), listener, this, timeline.now());
        timeline.wake(watch);
        return watch;
    }

    RunningFormula linkAsTag(
            String name,
            CheckedFormula formula,
            UnaryOperator<String> tagNames,
            Inheritance starts,
            RunningFormula.Listener listener) {
        tags.requireRoomFor(
                Stream.concat(Stream.of(name), formula.tags().stream().map(tagNames))
                        .toList());
        Tag tag = tags.named(name);
        tags.reset(tag);
        Frame frame = new Frame(formula.program(), inputs(formula.program(), tagNames, starts));
        TagWriter writer = new TagWriter(tag, formula, frame, listener, this, timeline.now());
        tag.writer = writer;
        if (!tag.rankReaders()) {
            tag.writer = null;
            unlink(writer);
            throw new IllegalStateException("it is computed from itself");
        }
        tags.markPresent(tag);
        timeline.wake(writer);
        return writer;
    }

    private Cell[] inputs(Program program, UnaryOperator<String> tagNames, Inheritance starts) {
        Cell[] cells = new Cell[program.inputs().size()];
        for (int i = 0; i < cells.length; i++) {
            Input input = program.inputs().get(i);
            cells[i] = input instanceof Input.Call call
                    ? call(call, tagNames, starts)
                    : tags.named(tagNames.apply(((Input.Tag) input).name()));
        }
        return cells;
    }

    private Call call(Input.Call definition, UnaryOperator<String> tagNames, Inheritance starts) {
        // The table's own strings, so that a call keeps no copy of a name.
        List<String> names = definition.tags().stream()
                .map(name -> tags.named(tagNames.apply(name)).name)
                .toList();
        Call.Identity identity = new Call.Identity(definition.shape(), List.copyOf(names));
        // A call that follows time alone has no history, so one serves every formula.
        long start = definition.function().argument() == Signature.Argument.NONE ? 0 : timeline.now();
        Call.Key inherited = new Call.Key(identity, starts.of(identity, start));
        Journal journal = timeline.journal;
        boolean exists = calls.containsKey(inherited) || (journal != null && journal.hasSaved(inherited));
        Call.Key key = exists ? inherited : new Call.Key(identity, start);
        Call call = calls.get(key);
        if (call != null) {
            call.redefine(definition, timeline);
            return call;
        }
        Frame argument = new Frame(definition.argument(), inputs(definition.argument(), tagNames, starts));
        call = TemporalFunction.of(definition.function())
                .maker
                .apply(new Call.Setup(key, definition, argument, limits));
        calls.put(key, call);
        timeline.wake(call);
        if (journal != null) {
            journal.restore(call);
        }
        if (call.recordId == 0) {
            timeline.saveLater(call);
        }
        return call;
    }

    void unlink(Computation computation) {
        if (computation.removed) {
            return;
        }
        computation.removed = true;
        timeline.unschedule(computation);
        if (computation instanceof Call call) {
            calls.remove(call.key);
            timeline.saveLater(call);
        }
        for (Cell input : computation.frame.cells()) {
            ((Signal) input).loseReader(this);
        }
    }

    void release(Tag tag) {
        tags.release(tag);
    }
}
