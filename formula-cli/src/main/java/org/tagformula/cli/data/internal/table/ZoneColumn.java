package org.tagformula.cli.data.internal.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.cell.TimePart;
import org.tagformula.json.internal.text.DecimalMark;
import org.tagformula.json.internal.text.Numeral;

/** Finds a column of zones, and spells its offsets as +01:00 whether they count hours, minutes or seconds. */
final class ZoneColumn {
    private static final Pattern HOURS_AND_MINUTES = Pattern.compile("[+-]?0\\d{3}|[+-]?(?:1[0-4]|\\d)(?:00|30|45)");
    private static final Pattern UNIT =
            Pattern.compile("(?:offset|in|\\P{L})(?:(h|hrs?|hours?)|(min|mins|minutes?)|s|secs?|seconds?)\\P{L}*$");
    private static final int MOST_HOURS = 14;

    private ZoneColumn() {}

    /** Returns the column that may give the times' zones, or null. */
    static @Nullable TimeColumns find(Columns columns) {
        int column = columns.find(each -> holdsZones(columns, each));
        if (column == Columns.NONE) {
            return null;
        }
        String heading = Text.lower(columns.names.get(column));
        Matcher unit = UNIT.matcher(heading);
        int secondsEach = !unit.find() ? 0 : unit.group(1) != null ? 3600 : unit.group(2) != null ? 60 : 1;
        return TimeColumns.of(column).map(text -> spell(text, secondsEach));
    }

    /** Under a bare "zone" or "offset" a number may be a room or a calibration. */
    static boolean holdsZones(Columns columns, int column) {
        if (hasDoubtfulSign(columns, column) && columns.scan.options.zone != null) {
            return false;
        }
        return TimePart.ZONE.isNamedBy(columns.names.get(column))
                || holdsMinutesOfOneZone(columns, column)
                || (columns.key(column).matches("zone|offset")
                        && columns.mostly(
                                column, text -> text.matches("[+-]\\d\\d:\\d\\d|UTC|[A-Z]\\w+/[A-Z][\\w/-]+")));
    }

    /** Under "offset (min)", a zone's minutes stay the same but for daylight saving, while elapsed minutes run on. */
    private static boolean holdsMinutesOfOneZone(Columns columns, int column) {
        return Text.lower(columns.names.get(column)).matches("offset\\P{L}*min(?:ute)?s?\\P{L}*")
                && columns.mostly(column, text -> text.matches("[+-]?\\d{1,3}") && Integer.parseInt(text) % 30 == 0)
                && columns.sample.stream()
                                .map(row -> row.text(column))
                                .distinct()
                                .count()
                        <= Math.min(2, columns.sample.size() - 1);
    }

    /** JavaScript's getTimezoneOffset counts westwards, and others use that name for the usual offset. */
    static boolean hasDoubtfulSign(Columns columns, int column) {
        return columns.names.get(column).matches("(?i)timezone_?offset.*")
                && columns.mostly(column, text -> Numeral.parse(text) != null);
    }

    private static String spell(String text, int secondsEach) {
        Numeral number = Numeral.parse(text);
        if (number == null) {
            return Text.isDigit(text.charAt(0)) ? "+" + text : text;
        }
        double amount = Math.abs(number.value(DecimalMark.POINT));
        long minutes = Math.round(secondsEach > 0 ? amount * secondsEach / 60 : minutesBySize(number.plain(), amount));
        String sign = number.plain().startsWith("-") ? "-" : "+";
        // No zone is so far off, or so odd. The row then has no readable time, which is reported.
        return minutes > MOST_HOURS * 60 || minutes % 15 != 0
                ? "?" + text
                : sign + (minutes < 600 ? "0" : "") + minutes / 60 + (minutes % 60 == 0 ? ":00" : ":" + minutes % 60);
    }

    private static double minutesBySize(String text, double amount) {
        boolean padded = text.matches("[+-]?0\\d{3}");
        if (amount <= MOST_HOURS && !padded) {
            return amount * 60;
        }
        if (amount <= MOST_HOURS * 60 && amount % 15 == 0 && !padded) {
            return amount;
        }
        if (HOURS_AND_MINUTES.matcher(text).matches()) {
            return Math.floor(amount / 100) * 60 + amount % 100;
        }
        return amount / (amount <= MOST_HOURS * 3600 ? 60 : 60_000);
    }
}
