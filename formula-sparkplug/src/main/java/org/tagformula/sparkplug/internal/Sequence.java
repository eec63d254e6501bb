package org.tagformula.sparkplug.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Puts a node's messages in the order of their numbers, which run from 0 to 255 and round again, and notices lost ones. */
final class Sequence {
    private static final int MOST_HELD = 64;
    /** A number that is further behind is taken for one that is ahead, after a loss. */
    private static final int FURTHEST_BEHIND = 32;
    /** More late messages in a row, with consecutive numbers, show that the node counts from there now. */
    private static final int MOST_LATE = 2;

    /** The number of the last message that was applied. */
    int last = Payload.NONE;
    /** That message's time, by the node's clock. */
    long lastTime = Payload.NONE;
    /** Whether a message has been lost since the birth. */
    boolean hasGap;
    /** Whether one may have been lost since the last, as while the host was away. The next number tells. */
    boolean interrupted;

    private final List<Message> held = new ArrayList<>();
    private final long timeout;
    private final Room room;
    private int lateInARow;
    private int lastLate;

    Sequence(long timeout, Room room) {
        this.timeout = timeout;
        this.room = room;
    }

    void restart(Payload birth) {
        last = birth.seq();
        lastTime = birth.time();
        hasGap = false;
        interrupted = false;
        lateInARow = 0;
    }

    /** Takes a message, unless a later one has been applied: its values would then replace newer ones. */
    void add(Message message, Step step) {
        Payload payload = message.payload();
        boolean comparable = payload.time() != Payload.NONE && missingBefore(message) > 0;
        if (comparable && hasCome(payload.seq(), payload.time())) {
            step.passOver(message.topic().sender(), "message " + payload.seq() + " has come before");
            return;
        }
        if (comparable && seemsLate(payload)) {
            hasGap = true;
            lateInARow = payload.seq() == ((lastLate + 1) & 0xFF) ? lateInARow + 1 : 1;
            lastLate = payload.seq();
            if (lateInARow <= MOST_LATE) {
                step.passOver(message.topic().sender(), "message " + payload.seq() + " has come after later ones");
                return;
            }
            // The old numbers will not come, so it must not wait for them.
            interrupted = true;
        }
        held.add(message);
        room.take(payload.weight());
    }

    /** An older time alone proves nothing: clocks are set back, and a gateway's devices may each have their own. */
    private boolean seemsLate(Payload payload) {
        return !interrupted && payload.time() < lastTime && ((last - payload.seq()) & 0xFF) <= FURTHEST_BEHIND;
    }

    private boolean hasCome(int seq, long time) {
        return (seq == last && time == lastTime)
                || held.stream()
                        .anyMatch(
                                it -> it.payload().seq() == seq && it.payload().time() == time);
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    /** Applies the messages whose turn it is, or that have waited long enough for it. */
    void release(Step step, Consumer<Message> apply) {
        while (!held.isEmpty()) {
            boolean mayWait = !step.backlog
                    && !interrupted
                    && !room.isFull()
                    && held.size() <= MOST_HELD
                    && Math.abs(step.now - held.get(0).arrived()) < timeout;
            if (mayWait && missingBefore(next()) > 0) {
                return;
            }
            applyNext(step, apply);
        }
    }

    void releaseAll(Step step, Consumer<Message> apply) {
        while (!held.isEmpty()) {
            applyNext(step, apply);
        }
    }

    /** Removes and returns the messages that have overtaken a birth. */
    List<Message> takeFollowers(Payload birth) {
        List<Message> followers = held.stream()
                .filter(it -> it.payload().time() >= birth.time()
                        && ((it.payload().seq() - birth.seq() - 1) & 0xFF) < MOST_HELD)
                .toList();
        followers.forEach(this::remove);
        return followers;
    }

    private void applyNext(Step step, Consumer<Message> apply) {
        Message message = next();
        Payload payload = message.payload();
        remove(message);
        lateInARow = 0;
        if (missingBefore(message) > 0) {
            hasGap = true;
            step.passOver(
                    message.topic().node(), "the messages between " + last + " and " + payload.seq() + " are lost");
        } else if (last != Payload.NONE && payload.seq() != Payload.NONE) {
            // The next number shows that nothing was lost, which the node must know as it applies the message.
            interrupted = false;
        }
        if (payload.seq() != Payload.NONE) {
            last = payload.seq();
            lastTime = payload.time();
        }
        apply.accept(message);
        // Otherwise it ends only now, since it lets this message revive a dead node whose birth may have been missed.
        interrupted = false;
    }

    private Message next() {
        return Collections.min(held, Comparator.comparingInt(this::missingBefore));
    }

    private void remove(Message message) {
        held.remove(message);
        room.giveBack(message.payload().weight());
    }

    private int missingBefore(Message message) {
        int seq = message.payload().seq();
        return seq == Payload.NONE || last == Payload.NONE ? 0 : (seq - last - 1) & 0xFF;
    }
}
