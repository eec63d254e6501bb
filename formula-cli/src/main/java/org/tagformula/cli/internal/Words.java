package org.tagformula.cli.internal;

import java.time.Duration;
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
