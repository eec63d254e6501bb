package org.tagformula.cli.data.internal.time;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Text;

/** The words that occur in written times. */
public final class TimeWords {
    private static final List<String> MONTHS = List.of(
            "january januar jänner janvier enero gennaio januari janeiro",
            "february februar février febrero febbraio februari fevereiro",
            "march märz mrz mars marzo maart mrt março",
            "april avril abril aprile",
            "may mai mayo maggio mei maio",
            "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho",
            "august août agosto augustus",
            "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro",
            "november novembre noviembre novembro",
            "december dezember décembre diciembre dicembre dezembro");
    private static final Map<String, Integer> MONTH_BY_PREFIX = monthsByPrefix();

    private static final Set<String> FILLERS =
            Set.of(("t at de um uhr h st nd rd th of mon tue tues wed thu thur thurs fri sat sun "
                            + "monday tuesday wednesday thursday friday saturday sunday mo di mi do fr sa so "
                            + "montag dienstag mittwoch donnerstag freitag samstag sonntag "
                            + "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo "
                            + "lunedì martedì mercoledì giovedì venerdì sabato domenica maandag dinsdag woensdag donderdag vrijdag zaterdag zondag "
                            + "à alle om kl klo г dt dtl ldt")
                    .split(" ", -1));

    /** Abbreviations with one meaning in use. CST, IST, BST and their like have several. */
    private static final Map<String, Integer> ZONE_HOURS = Map.ofEntries(
            Map.entry("z", 0),
            Map.entry("utc", 0),
            Map.entry("gmt", 0),
            Map.entry("wet", 0),
            Map.entry("west", 1),
            Map.entry("cet", 1),
            Map.entry("mez", 1),
            Map.entry("cest", 2),
            Map.entry("mesz", 2),
            Map.entry("eet", 2),
            Map.entry("eest", 3),
            Map.entry("sast", 2),
            Map.entry("jst", 9),
            Map.entry("kst", 9),
            Map.entry("aest", 10),
            Map.entry("aedt", 11),
            Map.entry("nzst", 12),
            Map.entry("nzdt", 13),
            Map.entry("edt", -4),
            Map.entry("est", -5),
            Map.entry("cdt", -5),
            Map.entry("mdt", -6),
            Map.entry("mst", -7),
            Map.entry("pdt", -7),
            Map.entry("pst", -8));

    private static final Pattern ZONE_IN_TEXT = Pattern.compile(
            "(?<![A-Za-z])(?:(?i:UTC|GMT) ?([+-]\\d{1,2})(?::?(\\d\\d))?|([A-Z][a-z]+(?:/[A-Z][A-Za-z_-]+)+)|([A-Z]{3,4}|utc))(?![A-Za-z])");

    private TimeWords() {}

    private static Map<String, Integer> monthsByPrefix() {
        Map<String, Integer> months = new HashMap<>();
        for (int month = 1; month <= MONTHS.size(); month++) {
            for (String name : MONTHS.get(month - 1).split(" ", -1)) {
                for (int length = 3; length <= name.length(); length++) {
                    months.merge(name.substring(0, length), month, (one, other) -> one.equals(other) ? one : 0);
                }
            }
        }
        return months;
    }

    /** Returns 1 to 12, or 0 for another word. */
    static int month(String lowerCase) {
        return MONTH_BY_PREFIX.getOrDefault(lowerCase, 0);
    }

    /** Returns "am" or "pm" for the East Asian words that come before a time of day, or an empty string. */
    static String halfDay(String word) {
        return switch (word) {
            case "上午", "午前", "오전" -> "am";
            case "下午", "午後", "오후" -> "pm";
            default -> "";
        };
    }

    static boolean isFiller(String lowerCase) {
        return FILLERS.contains(lowerCase);
    }

    static @Nullable ZoneId zone(String lowerCase) {
        Integer hours = ZONE_HOURS.get(lowerCase);
        return hours == null ? null : ZoneOffset.ofHours(hours);
    }

    static @Nullable ZoneId region(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException notAZone) {
            return null;
        }
    }

    /** Finds the zone that a heading such as {@code Date Time, GMT+01:00} states. */
    public static @Nullable ZoneId zoneIn(String heading) {
        Matcher found = ZONE_IN_TEXT.matcher(heading);
        while (found.find()) {
            ZoneId zone;
            if (found.group(1) != null) {
                String hours = found.group(1).replaceFirst("^(.)(.)$", "$10$2");
                zone = region(hours + ":" + Objects.requireNonNullElse(found.group(2), "00"));
            } else if (found.group(3) != null) {
                zone = region(found.group(3));
            } else {
                // Over a whole column, CET is the usual name of the zone, summer time included.
                zone = found.group().matches("CET|MEZ") ? region("CET") : zone(Text.lower(found.group()));
            }
            if (zone != null) {
                return zone;
            }
        }
        return null;
    }

    /** Finds the order that a heading such as {@code Date (MM/DD/YYYY)} states. */
    public static @Nullable DateOrder orderIn(String heading) {
        String text = Text.lower(heading);
        if (text.matches("(?s).*[yj]{2}\\W?mm?\\W?[dt].*")) {
            return DateOrder.YMD;
        }
        if (text.matches("(?s).*[dt]\\W?mm?\\W?[yj]{2}.*")) {
            return DateOrder.DMY;
        }
        return text.matches("(?s).*m\\W?dd?\\W?yy.*") ? DateOrder.MDY : null;
    }
}
