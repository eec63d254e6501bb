package org.tagformula.cli.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tagformula.core.Values;

/** Spells things for people. */
public final class Words {
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
    private static final int MOST_NAMES = 10;

    private Words() {}

    /** Returns a user's text on one line, with nothing that a terminal would obey. */
    public static String plain(String text) {
        return CONTROL.matcher(text)
                .replaceAll(found -> Character.isWhitespace(found.group().charAt(0)) ? " " : "\uFFFD");
    }

    public static String count(long count, String noun) {
        return Long.toString(count).replaceAll("(?<=\\d)(?=(\\d{3})+$)", ",") + " " + noun + (count == 1 ? "" : "s");
    }

    /** Lists the first few of some names in quotes, and counts the rest. */
    public static String some(Collection<String> names) {
        return names.stream().limit(MOST_NAMES).map(Values::toLiteral).collect(Collectors.joining(", "))
                + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
    }

    public static String device(Map<String, String> device) {
        return device.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .collect(Collectors.joining(" "));
    }

    public static String time(long millis, ZoneId zone) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                Instant.ofEpochMilli(millis).atZone(zone));
    }

    /** Spells a figure with its whole part, and at least two digits that count. */
    public static String rounded(double figure) {
        BigDecimal exact = BigDecimal.valueOf(figure);
        int digits = Math.max(2, exact.precision() - exact.scale());
        return exact.round(new MathContext(digits)).stripTrailingZeros().toPlainString();
    }

    public static String percent(long part, long whole) {
        return rounded(100.0 * (double) part / (double) Math.max(1, whole)) + "%";
    }

    /** Spells a length of time exactly, as in "1d 2h 5m". */
    public static String length(long millis) {
        Duration time = Duration.ofMillis(millis);
        long[] amounts = {
            time.toDaysPart(), time.toHoursPart(), time.toMinutesPart(), time.toSecondsPart(), time.toMillisPart()
        };
        List<String> units = List.of("d", "h", "m", "s", "ms");
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < amounts.length; i++) {
            if (amounts[i] > 0) {
                parts.add(amounts[i] + units.get(i));
            }
        }
        return parts.isEmpty() ? "0s" : String.join(" ", parts);
    }
}
