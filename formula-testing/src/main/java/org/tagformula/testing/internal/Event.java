package org.tagformula.testing.internal;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;

/** A notification's event, or a rule's firing. As an expectation, it leaves each null part open. */
public record Event(
        long at,
        Kind kind,
        String name,
        @Nullable Map<String, String> device,
        @Nullable Severity severity,
        @Nullable String message)
        implements Timed<Event> {

    public enum Kind {
        RAISED,
        REMINDED,
        ESCALATED,
        CLEARED,
        FIRED;

        /** Returns the word that test files and the command line use. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Event of(NotificationEvent event, TestCase test) {
        return new Event(
                test.time(event.time()),
                Kind.valueOf(event.what().toUpperCase(Locale.ROOT)),
                event.condition(),
                event.device(),
                event.severity(),
                event.message());
    }

    public static Event of(Firing firing, TestCase test) {
        return new Event(test.time(firing.time()), Kind.FIRED, firing.rule(), firing.device(), null, null);
    }

    @Override
    public boolean accepts(Event actual) {
        return kind == actual.kind
                && name.equals(actual.name)
                && (device == null || device.equals(actual.device))
                && (severity == null || severity == actual.severity)
                && (message == null || message.equals(actual.message));
    }

    @Override
    public int details() {
        return (int)
                Stream.of(device, severity, message).filter(Objects::nonNull).count();
    }

    @Override
    public String describe() {
        StringBuilder text = new StringBuilder(kind.label()).append(' ').append(name);
        if (device != null && !device.isEmpty()) {
            text.append(device.entrySet().stream()
                    .map(entry -> entry.getKey() + ": " + entry.getValue())
                    .collect(Collectors.joining(", ", " for {", "}")));
        }
        if (severity != null) {
            text.append(", ").append(severity.label());
        }
        if (message != null && !message.equals(name)) {
            text.append(", ").append(Values.toLiteral(message));
        }
        return text.toString();
    }
}
