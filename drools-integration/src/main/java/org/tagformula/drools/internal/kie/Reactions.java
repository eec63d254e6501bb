package org.tagformula.drools.internal.kie;

import java.util.BitSet;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;

/** Tells which firings follow from the instant that is shown, by the changes to working memory that led to them. */
final class Reactions {
    private final KieSession session;
    /** Which changes follow from the instant, counted from {@code firstChange}. */
    private final BitSet following = new BitSet();

    private long firstChange;
    private long lastChange;
    /** Whether the changes since {@code lastChange} follow from it. */
    private boolean follows;

    Reactions(KieSession session) {
        this.session = session;
    }

    /** Begins an instant. If it is to be reacted to, so are the changes made before the next rule fires. */
    void begin(boolean reactedTo) {
        following.clear();
        firstChange = Agendas.nextChangeNumber(session);
        lastChange = firstChange;
        follows = reactedTo;
    }

    /** Returns whether a match that is about to fire follows from the instant, as its changes then do. */
    boolean include(Match match) {
        pause();
        long cause = Agendas.changeNumberOf(match) - firstChange;
        follows = cause >= 0 && following.get((int) cause);
        return follows;
    }

    /** Notes that the changes from now until the next firing are the application's own. */
    void pause() {
        long now = Agendas.nextChangeNumber(session);
        following.set((int) (lastChange - firstChange), (int) (now - firstChange), follows);
        lastChange = now;
        follows = false;
    }
}
