package org.tagformula.json;

/**
 * What a {@link PayloadReader} could not use of a message that it otherwise read. A message gives one for each reason.
 *
 * @param topic the message's topic
 * @param reason what was wrong
 * @param count how often it was wrong in this message
 * @param cause the first case, in words
 */
public record PassedOver(String topic, Reason reason, int count, String cause) {
    /** What was wrong. A later release may add constants. */
    public enum Reason {
        /** A stamp is unreadable, too far ahead or an uptime, so its readings apply on arrival. */
        STAMP,
        /** A value cannot be converted to its tag's declared type, so it is null. */
        TYPE,
        /** An array, a name or a string is over a limit. */
        LIMIT,
        /** A tag is under {@code $formula/}, which is the session's own. */
        RESERVED,
        /** A part of the message gives no reading. */
        UNREAD,
        /** A value replaces one that another topic or writer, or the same message, gave its tag. */
        SHARED
    }
}
