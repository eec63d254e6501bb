package org.tagformula.drools.internal.kie;

import java.util.function.Consumer;

/** A fact that asks for one call when its rule's turn comes. */
public abstract class Cue implements Runnable {
    private final Consumer<Cue> action;

    private Cue(Consumer<Cue> action) {
        this.action = action;
    }

    @Override
    public final void run() {
        action.accept(this);
    }

    /** Readings or commands have arrived. */
    public static final class News extends Cue {
        News(Consumer<Cue> action) {
            super(action);
        }
    }

    /** An instant has been shown, and the next waits until every other rule has fired. */
    public static final class Turn extends Cue {
        Turn(Consumer<Cue> action) {
            super(action);
        }
    }
}
