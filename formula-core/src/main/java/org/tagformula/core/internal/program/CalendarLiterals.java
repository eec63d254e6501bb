package org.tagformula.core.internal.program;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.Spelling;
import org.tagformula.core.internal.syntax.Node;
import org.tagformula.core.internal.syntax.Problems;

/** Reads the times of day and the zone of a calendar function. */
record CalendarLiterals(Problems problems) {
    private static final Pattern TIME = Pattern.compile("([01][0-9]|2[0-3]):[0-5][0-9]");
    private static final Pattern NEARLY_A_TIME = Pattern.compile(
            "\\s*([0-9]{1,2})(?:[:.h]?([0-5][0-9]))?(?::[0-5][0-9])?\\s*+(?:([ap])\\.?m\\.?)?\\s*",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern OFFSET = Pattern.compile("[+-](0[0-9]|1[0-7]):[0-5][0-9]");
    private static final Pattern NEARLY_AN_OFFSET =
            Pattern.compile("(?:UTC|GMT)? ?([+-])(0?[0-9]|1[0-7])(?::?([0-5][0-9]))?", Pattern.CASE_INSENSITIVE);
    private static final String A_REGION = "name a region, as in \"America/Chicago\", or write \"UTC\" or \"+01:00\"";

    List<Object> span(Node fromNode, Node toNode, Node zoneNode) {
        LocalTime from = time(fromNode);
        LocalTime to = time(toNode);
        ZoneId zone = zone(zoneNode);
        if (from == null || to == null) {
            return List.of();
        }
        if (from.equals(to)) {
            problems.error(fromNode.start, toNode.end, "the span is empty", "for the whole day, leave the call out");
        }
        return List.of(from, to, zone);
    }

    private @Nullable LocalTime time(Node node) {
        String text = string(node, "time", "08:00");
        if (text != null && TIME.matcher(text).matches()) {
            return LocalTime.parse(text);
        }
        if (text != null) {
            error(node, "a time of day has two digits each for hours and minutes, up to 23:59", timeMeant(text));
        }
        return null;
    }

    private static String timeMeant(String text) {
        Matcher parts = NEARLY_A_TIME.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(1)) > 24) {
            return "write it as in \"08:00\"";
        }
        int hour = Integer.parseInt(parts.group(1));
        String half = parts.group(3);
        hour = half == null ? hour % 24 : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        return "write \"" + hoursAndMinutes(hour, parts.group(2)) + "\"";
    }

    private static String hoursAndMinutes(int hours, @Nullable String minutes) {
        return (hours < 10 ? "0" : "") + hours + ":" + (minutes == null ? "00" : minutes);
    }

    ZoneId zone(Node node) {
        String text = string(node, "zone", "Europe/Berlin");
        if (text == null || text.equals("UTC")) {
            return ZoneOffset.UTC;
        }
        boolean isRegion = text.contains("/") && ZoneId.getAvailableZoneIds().contains(text);
        if (isRegion || OFFSET.matcher(text).matches()) {
            return ZoneId.of(text);
        }
        Optional<String> meant = zoneMeant(text);
        if (meant.isEmpty() && text.matches("[A-Z]{2,5}([0-9][A-Z]{3})?")) {
            error(node, "the zone " + Excerpts.quoted(text) + " is ambiguous", A_REGION);
        } else {
            error(
                    node,
                    "there is no zone " + Excerpts.quoted(text),
                    meant.map(zone -> "did you mean \"" + zone + "\"?").orElse(A_REGION));
        }
        return ZoneOffset.UTC;
    }

    private static Optional<String> zoneMeant(String text) {
        Matcher offset = NEARLY_AN_OFFSET.matcher(text);
        if (offset.matches()) {
            return Optional.of(offset.group(1) + hoursAndMinutes(Integer.parseInt(offset.group(2)), offset.group(3)));
        }
        if (text.matches("(?i)utc|z|gmt")) {
            return Optional.of("UTC");
        }
        List<String> regions = ZoneId.getAvailableZoneIds().stream()
                .filter(id -> id.contains("/"))
                .sorted()
                .toList();
        String name = text.replace(' ', '_');
        String city = "/" + name.substring(name.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        return Spelling.nearest(name, regions)
                .or(() -> regions.stream()
                        .filter(region -> region.toLowerCase(Locale.ROOT).endsWith(city))
                        .findFirst());
    }

    private @Nullable String string(Node node, String what, String example) {
        if (node.kind == Node.Kind.LITERAL && node.value instanceof String text) {
            return text;
        }
        if (node.kind != Node.Kind.INVALID) {
            error(node, "the " + what + " must be a string literal", "write it in quotes, as in \"" + example + "\"");
        }
        return null;
    }

    private void error(Node node, String message, String fix) {
        problems.error(node.start, node.end, message, fix);
    }
}
