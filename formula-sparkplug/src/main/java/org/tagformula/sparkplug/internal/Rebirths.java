package org.tagformula.sparkplug.internal;

import org.tagformula.sparkplug.Publication;

/** Asks one node for a new birth, and less and less often while it does not answer. */
final class Rebirths {
    private static final int MOST_DOUBLINGS = 6;

    private final String node;
    private final Settings settings;
    private boolean wanted;
    private int unanswered;
    private long firstAsked;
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

    /** Returns for how many milliseconds it has asked in vain. */
    long waited(Step step) {
        return unanswered == 0 ? 0 : step.now - firstAsked;
    }

    void askIfDue(Step step) {
        long pause = settings.rebirthInterval() << Math.min(Math.max(unanswered - 1, 0), MOST_DOUBLINGS);
        // A clock that is set back must not put the request off.
        if (wanted && Math.abs(step.now - lastAsked) >= pause) {
            firstAsked = unanswered++ == 0 ? step.now : firstAsked;
            lastAsked = step.now;
            step.publications.add(new Publication(Topic.commandsOf(node), Protobuf.rebirthRequest(step.now), 0, false));
        }
    }
}
