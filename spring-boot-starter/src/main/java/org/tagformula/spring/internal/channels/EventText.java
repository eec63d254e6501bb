package org.tagformula.spring.internal.channels;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.drools.NotificationEvent;

/** Words one event for a person, in lines of plain text and bounded length. */
final class EventText {
    /** Line breaks, other controls, halves of surrogate pairs, and what turns the direction of the text that follows. */
    private static final Pattern UNPRINTABLE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]+");

    private static final int LONGEST_NAME = 80;
    private static final int LONGEST_IN_HEADLINE = 110;
    private static final int LONGEST_LINE = 500;
    private static final int MOST_STEPS = 20;

    private EventText() {}

    /** Returns text as one line of at most so many characters. */
    static String line(String text, int longest) {
        String line = UNPRINTABLE.matcher(text).replaceAll(" ").strip();
        if (line.length() <= longest) {
            return line;
        }
        int end = longest - 3;
        return line.substring(0, Character.isLowSurrogate(line.charAt(end)) ? end - 1 : end) + "...";
    }

    /** Returns {@code hot on P1}. */
    static String subject(NotificationEvent event) {
        return line(event.condition() + (event.device().isEmpty() ? "" : " on " + device(event)), LONGEST_NAME);
    }

    static String device(NotificationEvent event) {
        return String.join("/", event.device().values());
    }

    /** Returns {@code WARNING}, {@code WARNING, reminder}, {@code CRITICAL, escalated} or {@code CLEARED}. */
    static String state(NotificationEvent event) {
        String severity = event.severity().name();
        if (!event.isRaised()) {
            return event.reason() == NotificationEvent.Reason.RECOVERED
                    ? "CLEARED"
                    : "CLEARED, " + words(event.reason());
        }
        return event.cause() == null
                ? severity
                : severity + ", "
                        + (event.cause() == NotificationEvent.Cause.ESCALATION ? "escalated" : words(event.cause()));
    }

    /** Says all that matters in one line. The message may be as old as the raise, so the latest values follow it. */
    static String headline(NotificationEvent event) {
        String now =
                event.latestTags().isEmpty() ? "" : " (now " + line(values(event.latestTags()), LONGEST_NAME) + ")";
        return "[" + state(event) + "] " + subject(event) + ": " + line(event.message(), LONGEST_IN_HEADLINE) + now;
    }

    /** Returns what the headline leaves out, the most needed first. */
    static List<String> details(NotificationEvent event) {
        List<String> lines = new ArrayList<>();
        if (event.message().length() > LONGEST_IN_HEADLINE) {
            lines.add(event.message());
        }
        event.device().forEach((placeholder, value) -> lines.add(placeholder + ": " + value));
        lines.add(
                "Raised at " + time(event.raisedAt()) + with(event.explanation().tags()));
        if (!event.isRaised()) {
            lines.add("Cleared at " + time(event.time()) + with(event.latestTags()) + "; it was "
                    + event.severity().label());
        } else if (event.cause() != null) {
            lines.add("Still raised at " + time(event.time()) + with(event.latestTags()));
        }
        lines.add("Notification " + event.notificationId());
        if (event.isRaised()) {
            lines.add("Why it was raised:");
            event.explanation().steps().stream().limit(MOST_STEPS).forEach(step -> lines.add("- " + step));
        }
        return lines.stream().map(line -> line(line, LONGEST_LINE)).toList();
    }

    private static String with(Map<String, @Nullable Object> tags) {
        return tags.isEmpty() ? "" : " with " + values(tags);
    }

    private static String values(Map<String, @Nullable Object> tags) {
        return tags.entrySet().stream()
                .map(tag -> tag.getKey() + " = " + Values.toLiteral(tag.getValue()))
                .collect(Collectors.joining(", "));
    }

    static String time(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private static String words(@Nullable Enum<?> constant) {
        return String.valueOf(constant).toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
