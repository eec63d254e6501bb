package org.tagformula.spring.internal.mqtt;

import java.util.HashSet;
import java.util.Set;
import org.tagformula.drools.SourceNotes;

/**
 * Knows a message that the session already has, and that the broker sends again because its acknowledgement never arrived.
 * A second time, it would raise a false alarm.
 */
final class Redeliveries {
    private static final int MOST_NOTES = 1_000;

    private final SourceNotes notes;
    /** The notes of this connection's messages. Those that an earlier one left go when their ids come round again. */
    private final Set<String> keys = new HashSet<>();

    Redeliveries(SourceNotes notes) {
        this.notes = notes;
    }

    void onConnecting() {
        keys.clear();
    }

    boolean hasManyNotes() {
        return keys.size() >= MOST_NOTES;
    }

    /** Forgets this connection's messages, once the broker is known to have their acknowledgements. */
    void forget() {
        keys.forEach(key -> notes.remember(key, null));
        keys.clear();
    }

    /** Notes a message, and returns whether it has been noted before. */
    boolean isRepeat(Message message) {
        Packet packet = message.packet();
        if (packet == null) {
            return false;
        }
        String key = "packet " + packet.id();
        String note = message.topic().hashCode() + " " + message.digest();
        boolean repeat = packet.sentBefore() && note.equals(notes.recall(key));
        notes.remember(key, note);
        keys.add(key);
        return repeat;
    }
}
