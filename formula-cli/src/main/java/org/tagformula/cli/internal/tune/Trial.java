package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.tagformula.cli.internal.replay.Episode;

/** One variant, and what it did. Its memory does not grow with the history. */
final class Trial {
    static final int SLICES = 1000;

    final Variant variant;
    final Score fitted;
    final Score heldBack;

    /** The slices of the history in which it was raised. */
    final BitSet raised = new BitSet();

    boolean chatters;

    private final Split split;
    private boolean open;

    Trial(Variant variant, Split split) {
        this.variant = variant;
        this.split = split;
        fitted = split.newFitted();
        heldBack = split.newHeldBack();
    }

    void add(Episode episode) {
        boolean early = episode.from() <= split.cut;
        if (early) {
            fitted.add(episode, true);
            open |= episode.open();
        }
        if (split.holdsBack() && episode.to() > split.cut) {
            heldBack.add(episode, !early);
        }
        raised.set(slice(episode.from()), slice(episode.to()) + 1);
    }

    private int slice(long time) {
        return (int) ((time - split.start) * SLICES / (split.end - split.start + 1));
    }

    /** Returns whether it could serve as an alarm at all. */
    boolean tellsSomething() {
        return fitted.episodes > 0 && !fitted.isMostlyRaised();
    }

    List<String> flags() {
        List<String> flags = new ArrayList<>();
        if (!tellsSomething()) {
            flags.add(fitted.episodes == 0 ? "never fired" : "raised most of the time");
        }
        if (chatters) {
            flags.add("chatters");
        }
        if (open) {
            flags.add("still raised at the end");
        }
        return flags;
    }
}
