package org.tagformula.sparkplug.internal;

import org.tagformula.sparkplug.Publication;

/** Asks one node for a new birth, and less and less often while it does not answer. */
final class Rebirths {
    private static final int MOST_DOUBLINGS = 6;

    private final String node;
    private final Settings settings;
    private boolean wanted;
    private int unanswered;
    private long lastAsked = Long.MIN_VALUE / 2;

    Rebirths(String node, Settings settings) {
        this.node = node;
        this.settings = settings;
    }

    void want() {
        wanted = settings.asksForRebirths();
    }

    void stop() {
        wanted = false;
        unanswered = 0;
    }

    /** Returns by when a request that is wanted now will have had some time for its answer. */
    long answerDue(Step step, long patience) {
        return wanted ? Math.max(step.now, lastAsked + settings.rebirthInterval()) + patience : Birth.NEVER;
    }

    void askIfDue(Step step) {
        long pause = settings.rebirthInterval() << Math.min(Math.max(unanswered - 1, 0), MOST_DOUBLINGS);
        // A clock that is set back must not put the request off.
        if (wanted && Math.abs(step.now - lastAsked) >= pause) {
            unanswered++;
            lastAsked = step.now;
            step.publications.add(new Publication(Topic.commandsOf(node), Protobuf.rebirthRequest(step.now), 0, false));
        }
    }
}
