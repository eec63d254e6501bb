package org.tagformula.core.internal.engine;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.program.Explainer;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.MissingTags;
import org.tagformula.core.internal.program.Types;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Encoder;

/** A running formula: the root of its part of the graph, whose own cell holds the published result. */
class Watch extends Computation implements RunningFormula {
    private final CompiledFormula formula;
    private final Listener listener;
    private final Linker linker;
    private @Nullable String error;
    private long since;
    private boolean evaluated;
    private boolean resumed;
    private boolean knownFalse;
    private boolean troubled;
    private boolean resultChanged;
    private boolean missingTagsFollowed;

    Watch(CompiledFormula formula, Frame frame, Listener listener, Linker linker, long start) {
        super(frame, false);
        this.formula = formula;
        this.listener = listener;
        this.linker = linker;
        this.since = start;
    }

    @Override
    void update(Timeline timeline) {
        frame.run();
        String newError = frame.error();
        boolean changed = frame.copyResult(this) || !evaluated || (error == null) != (newError == null);
        boolean isFalse = has(Types.BOOLEAN) && number() == 0;
        boolean newKnownFalse = isFalse && (!frame.saw(INTERRUPTED) || frame.runCautiously() == 0);
        if (changed
                || missingTagsFollowed
                || newKnownFalse != knownFalse
                || frame.saw(TROUBLED) != troubled
                || !Objects.equals(error, newError)) {
            resultChanged = changed;
            since = changed && !resumed ? timeline.now() : since;
            resumed = false;
            missingTagsFollowed = false;
            error = newError;
            knownFalse = newKnownFalse;
            troubled = frame.saw(TROUBLED);
            evaluated = true;
            timeline.publishLater(this);
        }
    }

    void resume(long savedSince) {
        since = savedSince;
        resumed = true;
    }

    @Override
    Encoder save(Changes parts) {
        throw new UnsupportedOperationException("a result follows from its tags and calls");
    }

    @Override
    void publish() {
        if (resultChanged) {
            listener.resultChanged(this);
        } else {
            listener.statusChanged(this);
        }
    }

    @Override
    public CompiledFormula formula() {
        return formula;
    }

    @Override
    public boolean holds() {
        return has(Types.BOOLEAN) && number() == 1;
    }

    @Override
    public boolean isKnownFalse() {
        return knownFalse;
    }

    @Override
    public long since() {
        return since;
    }

    @Override
    public @Nullable String error() {
        return error;
    }

    @Override
    public @Nullable String warning() {
        return troubled ? troubleBelow() : null;
    }

    @Override
    public Explanation explain() {
        return Explainer.explain(frame);
    }

    @Override
    public Set<String> followMissingTags() {
        missingTagsFollowed = true;
        return MissingTags.of(frame);
    }

    @Override
    public List<TemporalCall> calls() {
        Set<TemporalCall> calls = new LinkedHashSet<>();
        collectCalls(this, calls);
        return List.copyOf(calls);
    }

    private static void collectCalls(Computation reader, Set<TemporalCall> calls) {
        for (Cell input : reader.frame.cells()) {
            if (input instanceof Call call && !calls.contains(call)) {
                collectCalls(call, calls);
                calls.add(call);
            }
        }
    }

    @Override
    public void remove() {
        linker.unlink(this);
    }
}
