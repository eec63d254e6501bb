package org.tagformula.core.internal.engine;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** {@code conditionHoldsFor} and {@code tagIsNAFor}: one timestamp, since when the condition has been met. */
final class Hold extends Call {
    private static final long UNMET = Long.MIN_VALUE;

    private final boolean waitsForNull;
    private long metSince = UNMET;
    private boolean held;
    /** Whether it has held, and its argument has not been false for a known reason since. */
    private boolean inEpisode;

    Hold(Setup setup) {
        super(setup);
        this.waitsForNull = setup.followsNullness();
    }

    @Override
    boolean advance(double argument, Timeline timeline) {
        boolean met = waitsForNull ? Double.isNaN(argument) : argument == 1;
        long since = !met ? UNMET : metSince == UNMET ? timeline.now() : metSince;
        long dueAt = met ? Timeline.after(since, intervalMillis) : FormulaEngine.NEVER;
        boolean holds = dueAt <= timeline.now();
        boolean changed = since != metSince || holds != held;
        metSince = since;
        held = holds;
        boolean wasInEpisode = inEpisode;
        inEpisode = !waitsForNull && (holds || (inEpisode && !isKnownFalse(argument)));
        if (changed || inEpisode != wasInEpisode) {
            timeline.saveLater(this);
        }
        timeline.schedule(this, holds ? FormulaEngine.NEVER : dueAt);
        return changed;
    }

    private boolean isKnownFalse(double argument) {
        return argument == 0 && (!frame.saw(INTERRUPTED) || frame.runCautiously() == 0);
    }

    @Override
    void saveState(Encoder record, Changes parts) {
        record.integer(metSince).flag(held).flag(inEpisode);
    }

    @Override
    void restore(Decoder record, Records parts) {
        metSince = record.integer();
        held = record.flag();
        inEpisode = record.flag();
    }

    @Override
    boolean storeResult(int flags) {
        return setBoolean(held, flags | (inEpisode && !held ? INTERRUPTED : 0));
    }

    @Override
    public @Nullable Instant since() {
        return metSince == UNMET ? null : Instant.ofEpochMilli(metSince);
    }
}
