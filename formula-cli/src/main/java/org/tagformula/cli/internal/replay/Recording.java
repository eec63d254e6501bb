package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A replay kept in memory, to be compared with another. */
public final class Recording implements ReplayListener {
    final List<Happening> events = new ArrayList<>();
    final List<Episode> episodes = new ArrayList<>();

    private final boolean explain;
    private @Nullable Tally tally;

    public Recording(boolean explain) {
        this.explain = explain;
    }

    @Override
    public boolean keepsExplanations() {
        return explain;
    }

    @Override
    public void happened(Happening happening) {
        events.add(happening);
    }

    @Override
    public void episode(Episode episode) {
        episodes.add(episode);
    }

    @Override
    public void end(Tally finished) {
        tally = finished;
    }

    Tally tally() {
        return Objects.requireNonNull(tally);
    }
}
