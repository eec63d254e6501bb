package org.tagformula.spring.internal.mqtt;

import org.tagformula.drools.SourceNotes;

/**
 * Knows a message that the session already has, and that the broker sends again because its acknowledgement never arrived.
 * A second time, it would raise a false alarm.
 */
record Redeliveries(SourceNotes notes) {
    /** How many messages may be unacknowledged. Their ids differ by less, so a note for each remainder is enough. */
    static final int WINDOW = 1_024;

    /** Notes a message, and returns whether it has been noted before. */
    boolean isRepeat(Message message) {
        Packet packet = message.packet();
        if (packet == null) {
            return false;
        }
        String key = "packet " + packet.id() % WINDOW;
        String note = packet.id() + " " + message.topic().hashCode() + " " + message.digest();
        boolean repeat = packet.sentBefore() && note.equals(notes.recall(key));
        notes.remember(key, note);
        return repeat;
    }
}
