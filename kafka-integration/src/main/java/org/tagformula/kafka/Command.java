package org.tagformula.kafka;

import java.time.Instant;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.internal.monitor.Happening;

/**
 * What an operator asks for.
 *
 * @param condition empty for a retirement
 * @param notificationId the only episode that an acknowledgement may answer; null for whichever is raised
 * @param until the end of a shelf
 */
record Command(
        Verb verb,
        String condition,
        Map<String, String> device,
        @Nullable String notificationId,
        @Nullable Instant until,
        @Nullable String by,
        @Nullable String comment) {
    /** The names are stored. */
    enum Verb {
        ACKNOWLEDGE,
        SHELVE,
        RETIRE;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Command {
        device = Collections.unmodifiableMap(new TreeMap<>(Map.copyOf(device)));
        if (verb == Verb.RETIRE && device.isEmpty()) {
            throw new IllegalArgumentException("\"device\" must name what to retire by at least one placeholder");
        }
        by = Happening.Act.note("by", by);
        comment = Happening.Act.note("comment", comment);
    }

    Command withNotes(@Nullable String who, @Nullable String why) {
        return new Command(verb, condition, device, notificationId, until, who, why);
    }

    /** Returns one line for a log. */
    @Override
    public String toString() {
        return verb.label()
                + part(" ", condition.isEmpty() ? null : condition)
                + part(" for ", device.isEmpty() ? null : device)
                + part(" in the episode ", notificationId)
                + part(" until ", until)
                + part(" by ", by)
                + part(" with the comment ", comment);
    }

    private static String part(String label, @Nullable Object value) {
        return value == null ? "" : label + Excerpts.quoted(value.toString());
    }
}
