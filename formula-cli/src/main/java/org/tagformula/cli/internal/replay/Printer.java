package org.tagformula.cli.internal.replay;

import org.jspecify.annotations.Nullable;

/** Prints a replay, or what differs between two, in one format. */
public interface Printer extends ReplayListener {
    /** Prints a happening, with "old" or "new" if only that one of two replays has it. */
    void print(Happening happening, @Nullable String only);

    @Override
    default void happened(Happening happening) {
        print(happening, null);
    }

    default void print(Comparison comparison) {
        begin();
        comparison.events().forEach(event -> print(event.happening(), event.side()));
    }
}
