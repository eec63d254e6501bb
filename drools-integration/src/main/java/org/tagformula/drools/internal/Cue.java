package org.tagformula.drools.internal;

/** A fact that asks for one call when its rule's turn comes. */
public abstract class Cue implements Runnable {
    private final Runnable action;

    private Cue(Runnable action) {
        this.action = action;
    }

    @Override
    public final void run() {
        action.run();
    }

    /** Readings or commands have arrived. */
    public static final class News extends Cue {
        public News(Runnable action) {
            super(action);
        }
    }

    /** An instant has been published, and the next waits until every other rule has fired. */
    public static final class Turn extends Cue {
        public Turn(Runnable action) {
            super(action);
        }
    }
}
