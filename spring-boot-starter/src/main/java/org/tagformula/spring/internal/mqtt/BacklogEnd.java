package org.tagformula.spring.internal.mqtt;

import java.util.List;

/**
 * Notices that the broker has no backlog left, which the protocol has no word for. A broker sends what it has kept in rounds of
 * as many messages as may be unacknowledged, so the rounds turn short when it runs out.
 */
final class BacklogEnd {
    /** How long a round waits for its first message. */
    static final long PATIENCE_MILLIS = 15;

    /** One would do, but for brokers that answer before they have fetched the backlog. */
    private static final int SHORT_ROUNDS = 20;

    private int inThisRound;
    private int longest;
    private int shortRounds;

    void count(List<Message> messages) {
        inThisRound += (int) messages.stream().filter(Message::isAssured).count();
    }

    /** Returns whether what comes now is more likely new than kept, though time is held a little longer. */
    boolean seemsOver() {
        return shortRounds >= SHORT_ROUNDS / 5;
    }

    /** Ends a round, all of whose messages have been acknowledged, and returns whether the backlog has been read. */
    boolean endRound() {
        longest = Math.max(longest, inThisRound);
        shortRounds += inThisRound <= longest / 2 ? 1 : 0;
        inThisRound = 0;
        return shortRounds >= SHORT_ROUNDS;
    }
}
