package org.tagformula.core.internal.engine;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.program.Explainer;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.Input;
import org.tagformula.core.internal.program.Signature;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** A running temporal call. */
abstract class Call extends Computation implements TemporalCall, Explainer.CallCell {
    /** What makes two calls equal, however they are spelled. */
    record Identity(String shape, List<String> tags) {}

    /** Calls share their state only if they have seen the same history. */
    record Key(Identity identity, long start) {}

    /** What a call is made from. */
    record Setup(Key key, Input.Call definition, Frame argument, Limits limits) {
        boolean followsNullness() {
            return definition.function().argument() == Signature.Argument.TAG;
        }

        <T> T setting(int index, Class<T> type) {
            return type.cast(definition.settings().get(index));
        }
    }

    final Key key;
    final long intervalMillis;
    /** If the argument is just one signal: that, and its flags that are errors. It can then be read with no frame. */
    private final @Nullable Cell soleInput;

    private int refused;
    private Input.Call definition;
    private boolean argumentUnknown;
    private @Nullable Runnable observer;

    @Nullable
    String argumentError;

    Call(Setup setup) {
        super(setup.argument(), setup.followsNullness());
        this.key = setup.key();
        this.definition = setup.definition();
        this.intervalMillis = definition.intervalMillis();
        this.refused = definition.argument().refusedIfPassedOn();
        this.soleInput = refused == 0 ? null : frame.cells()[0];
    }

    /**
     * Takes the argument's present value, with NaN for null and 1 for true, and schedules its next deadline. It is also
     * called when nothing has changed, as after a restart, and must then come to the same state.
     *
     * @return whether anything but the result has changed that a fact shows
     */
    abstract boolean advance(double argument, Timeline timeline);

    /** Stores the result with the given flags added, and returns whether it changed. */
    abstract boolean storeResult(int flags);

    /** Adds its state to its record. */
    abstract void saveState(Encoder record, Changes parts);

    abstract void restore(Decoder record, Records parts);

    @Override
    final Encoder save(Changes parts) {
        Encoder record = new Encoder()
                .text(key.identity().shape())
                .list(tags(), Encoder::text)
                .integer(key.start());
        saveState(record, parts);
        return record;
    }

    @Override
    final void update(Timeline timeline) {
        double argument;
        int trouble = 0;
        boolean wasUnknown = argumentUnknown;
        if (soleInput != null && argumentError == null && !soleInput.has(refused | TROUBLED | INTERRUPTED)) {
            argument = soleInput.number();
            argumentUnknown = Double.isNaN(argument);
        } else {
            argument = frame.run();
            argumentError = frame.error();
            argumentUnknown = Double.isNaN(argument) || frame.saw(INTERRUPTED);
            trouble = argumentError != null || frame.saw(TROUBLED) ? TROUBLED : 0;
        }
        boolean changed = advance(argument, timeline);
        double before = plainNumber();
        if (storeResult(trouble)) {
            wakeReaders(timeline, before);
            changed = true;
        } else if (argumentUnknown || wasUnknown) {
            // Other tags may be missing now.
            wakeReaders(timeline, Double.NaN);
        }
        if (changed && observer != null) {
            timeline.publishLater(this);
        }
    }

    /** Returns the argument's present value if it is a boolean or a string. */
    final @Nullable Object argumentObject() {
        if (soleInput != null) {
            return argumentError == null ? soleInput.object() : null;
        }
        return frame.isNumber() ? null : frame.value();
    }

    @Override
    final void publish() {
        if (observer != null) {
            observer.run();
        }
    }

    /** Takes over an equal call's program, whose tags may since have been declared otherwise. */
    final void redefine(Input.Call equal, Timeline timeline) {
        if (!equal.argument().equals(definition.argument())) {
            definition = equal;
            refused = equal.argument().refusedIfPassedOn();
            frame = new Frame(equal.argument(), frame.cells());
            timeline.wake(this);
        }
        List<Input> inputs = equal.argument().inputs();
        for (int i = 0; i < inputs.size(); i++) {
            if (inputs.get(i) instanceof Input.Call inner) {
                ((Call) frame.cells()[i]).redefine(inner, timeline);
            }
        }
    }

    @Override
    public final TemporalFunction function() {
        return TemporalFunction.of(definition.function());
    }

    @Override
    public final String text() {
        return definition.text();
    }

    @Override
    public final Duration interval() {
        return Duration.ofMillis(intervalMillis);
    }

    @Override
    public final List<String> tags() {
        return key.identity().tags();
    }

    @Override
    public @Nullable Instant since() {
        return null;
    }

    @Override
    public @Nullable Double lowest() {
        return null;
    }

    @Override
    public @Nullable Double highest() {
        return null;
    }

    @Override
    public final void observe(@Nullable Runnable newObserver) {
        observer = newObserver;
    }

    @Override
    public final Frame source() {
        return frame;
    }
}
