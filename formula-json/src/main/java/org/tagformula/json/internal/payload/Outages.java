package org.tagformula.json.internal.payload;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A value that has not changed in an outage returns with its old stamp, and would be dropped as older than the bad
 * quality's null. So it takes the null's time.
 */
final class Outages {
    private static final String ON_ARRIVAL = "arrival";

    private final Message message;

    Outages(Message message) {
        this.message = message;
    }

    /** Returns the place with the time at which it should apply. Takes the stamp of the message around it. */
    Place follow(Place place, @Nullable Instant sent) {
        if (!message.admitsLength(place.tag())) {
            return place;
        }
        String key = "outage:" + place.tag();
        Instant time = place.time();
        if (place.bad()) {
            if (!isBefore(time, timeOf(message.notes.recall(key)))) {
                message.notes.remember(key, time == null ? ON_ARRIVAL : time.toString());
            }
            return place;
        }
        // Within one message the stamps tell the order, so only an earlier message's null counts.
        String earlier = message.notes.recallEarlier(key);
        Instant outage = timeOf(earlier);
        boolean late = isBefore(time, outage) && isBefore(sent, outage);
        if (earlier == null || late) {
            return place;
        }
        if (earlier.equals(message.notes.recall(key))) {
            message.notes.remember(key, null);
        }
        return outage == null || isBefore(time, outage) ? place.at(outage) : place;
    }

    private static @Nullable Instant timeOf(@Nullable String note) {
        return note == null || note.equals(ON_ARRIVAL) ? null : Instant.parse(note);
    }

    private static boolean isBefore(@Nullable Instant first, @Nullable Instant second) {
        return first != null && second != null && first.isBefore(second);
    }
}
