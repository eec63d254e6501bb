package org.tagformula.cli.data.internal.time;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Text;

/** Takes one written time apart, whatever the order of its pieces. */
final class StampScanner {
    private final String text;
    private final int[] parts = new int[3];
    private int at;
    private int partCount;
    private int firstDigits;
    private int lastDigits;
    private int namedMonth;
    private char mark;
    private int clock = Stamp.NO_CLOCK;
    private boolean afterDatePart;
    private boolean dayBeforeMonth;
    private String halfDay = "";
    private @Nullable ZoneId zone;
    private @Nullable String unknownZone;

    private StampScanner(String text) {
        this.text = text;
    }

    static @Nullable Stamp scan(String text) {
        StampScanner scanner = new StampScanner(text);
        while (scanner.at < text.length()) {
            if (!scanner.piece()) {
                return null;
            }
        }
        return scanner.stamp();
    }

    private boolean piece() {
        char c = peek(0);
        if (Text.isDigit(c)) {
            return number();
        }
        if ((c == '-' || c == '–') && clock != Stamp.NO_CLOCK && !afterDatePart && endsSpan()) {
            at = text.length();
            return true;
        }
        if ((c == '+' || c == '-') && clock != Stamp.NO_CLOCK && !afterDatePart && Text.isDigit(peek(1))) {
            return offset();
        }
        if ((c == '+' || c == '-') && clock == Stamp.NO_CLOCK && hasDate() && followsBareDate()) {
            return offset();
        }
        if (c == 'T' && Text.isDigit(peek(1))) {
            at++;
            return true;
        }
        if (c == '(' && zone != null) {
            at = text.length();
            return text.endsWith(")");
        }
        if (" -/.,:_#[]()'年月日년월일\u00A0\u202F".indexOf(c) >= 0) {
            if (partCount == 1 && mark == 0) {
                mark = c;
            }
            at++;
            return true;
        }
        return Character.isLetter(c) && word();
    }

    /** Whether this dash leads to the end of a span, as in 10:00 - 10:15, and not to an offset, as in ISO's 10:00-05:00. */
    private boolean endsSpan() {
        String rest = text.substring(at + 1);
        boolean bare = firstDigits != 4 && text.indexOf(':') == at - 3 && rest.matches("\\d\\d?:\\d\\d");
        return bare || (!Text.isDigit(peek(1)) && scan(rest) != null);
    }

    /** Whether an offset starts here. A dash that touches the date leads to a time of day, as in 2026-03-14-13:10. */
    private boolean followsBareDate() {
        return (peek(0) == '+' || peek(-1) == ' ') && text.substring(at + 1).matches("\\d\\d:?\\d\\d( \\d.*)?");
    }

    private boolean hasDate() {
        return partCount + (namedMonth > 0 ? 1 : 0) >= 3;
    }

    private boolean number() {
        int start = at;
        int value = digits(9);
        int length = at - start;
        boolean dateComplete = hasDate();
        if (dateComplete || (length <= 2 && peek(0) == ':')) {
            afterDatePart = false;
            return clock == Stamp.NO_CLOCK && clock(value, length, dateComplete);
        }
        afterDatePart = true;
        if (length == 8 && partCount == 0) {
            parts[0] = value / 10_000;
            parts[1] = value / 100 % 100;
            parts[2] = value % 100;
            partCount = 3;
            firstDigits = 4;
            return true;
        }
        firstDigits = partCount == 0 ? length : firstDigits;
        lastDigits = length;
        parts[partCount++] = value;
        // The year 0001 is what .NET writes for no time.
        return length <= 2 || (length == 4 && value >= 1000);
    }

    private boolean clock(int lead, int length, boolean dateComplete) {
        int hour = lead;
        int minute = 0;
        int second = 0;
        if (length == 4 || length == 6) {
            int packed = length == 4 ? lead * 100 : lead;
            hour = packed / 10_000;
            minute = packed / 100 % 100;
            second = packed % 100;
        } else if (length > 2) {
            return false;
        } else if ((peek(0) == ':' || (dateComplete && ".-h".indexOf(peek(0)) >= 0)) && Text.isDigit(peek(1))) {
            char between = text.charAt(at++);
            minute = digits(2);
            if (peek(0) == between && Text.isDigit(peek(1))) {
                at++;
                second = digits(2);
            } else if (peek(0) == '.' && Text.isDigit(peek(1))) {
                // Minutes and seconds, as a spreadsheet leaves them when it has dropped the hour.
                return false;
            }
        }
        // A leap second is read as the second before it.
        clock = ((hour * 60 + minute) * 60 + Math.min(second, 59)) * 1000 + fraction();
        return hour <= 24
                && minute < 60
                && second <= 60
                && clock <= Stamp.DAY
                && (halfDay.isEmpty() || inHalfDay(halfDay));
    }

    private int fraction() {
        if ((peek(0) != '.' && peek(0) != ',' && peek(0) != ':') || !Text.isDigit(peek(1))) {
            return 0;
        }
        int millis = 0;
        at++;
        for (int weight = 100; Text.isDigit(peek(0)); weight /= 10) {
            millis += weight * (text.charAt(at++) - '0');
        }
        return millis;
    }

    private boolean offset() {
        int sign = text.charAt(at++) == '-' ? -1 : 1;
        int start = at;
        int hours = digits(4);
        int minutes = 0;
        if (at - start > 2) {
            minutes = hours % 100;
            hours /= 100;
        } else if (peek(0) == ':') {
            at++;
            minutes = digits(2);
        }
        if (hours > 17 || minutes > 59) {
            return false;
        }
        zone = ZoneOffset.ofHoursMinutes(sign * hours, sign * minutes);
        return true;
    }

    private boolean word() {
        if (peek(0) == 'Z' && at + 1 == text.length()) {
            at++;
            zone = ZoneOffset.UTC;
            return true;
        }
        int start = at;
        while (Character.isLetter(peek(0))) {
            at++;
        }
        String word = Text.lower(text.substring(start, at));
        int month = TimeWords.month(word);
        if (month > 0) {
            boolean first = namedMonth == 0 && partCount < 3;
            namedMonth = month;
            dayBeforeMonth = partCount == 1;
            afterDatePart = true;
            return first;
        }
        if (clock == Stamp.NO_CLOCK && !TimeWords.halfDay(word).isEmpty()) {
            halfDay = TimeWords.halfDay(word);
            return true;
        }
        if (TimeWords.isFiller(word)) {
            return true;
        }
        return clock != Stamp.NO_CLOCK ? wordAfterClock(word, start) : hasDate() && zone(word, start);
    }

    private boolean inHalfDay(String amOrPm) {
        int half = (int) Stamp.DAY / 2;
        boolean afternoon = amOrPm.charAt(0) == 'p';
        boolean consistent = afternoon || clock < half + 3_600_000;
        clock = clock % half + (afternoon ? half : 0);
        return consistent;
    }

    private boolean wordAfterClock(String word, int start) {
        if (word.equals("am") || word.equals("pm") || word.equals("a") || word.equals("p")) {
            return inHalfDay(word);
        }
        return word.equals("m") || zone(word, start);
    }

    private boolean zone(String word, int start) {
        if (peek(0) == '/') {
            while (Character.isLetter(peek(0)) || "/_-".indexOf(peek(0)) >= 0) {
                at++;
            }
            zone = zone == null ? TimeWords.region(text.substring(start, at)) : zone;
            return zone != null;
        }
        if (zone != null) {
            return word.length() <= 5;
        }
        zone = TimeWords.zone(word);
        if (zone == null) {
            unknownZone = text.substring(start, at);
            return unknownZone.matches("[A-Z]{2,4}T|MSK|WIB");
        }
        return true;
    }

    private @Nullable Stamp stamp() {
        if (partCount == 0 && namedMonth == 0) {
            return clock == Stamp.NO_CLOCK ? null : new Stamp.Clock(clock);
        }
        boolean yearFirst = firstDigits == 4;
        if (partCount != (namedMonth > 0 ? 2 : 3) || (!yearFirst && lastDigits == 1)) {
            return null;
        }
        String unknown = zone == null ? unknownZone : null;
        Stamp.Dated date;
        if (namedMonth == 0) {
            date = new Stamp.Dated(parts[0], parts[1], parts[2], yearFirst, mark, clock, zone, unknown);
        } else if (dayBeforeMonth && firstDigits == 2 && lastDigits == 2) {
            date = new Stamp.Dated(parts[0], namedMonth, parts[1], false, Stamp.MONTH_NAME, clock, zone, unknown);
        } else {
            int year = parts[yearFirst ? 0 : 1];
            date = new Stamp.Dated(year, namedMonth, parts[yearFirst ? 1 : 0], true, mark, clock, zone, unknown);
        }
        boolean possible = date.epochDay(DateOrder.DMY) != DateOrder.NO_DATE
                || date.epochDay(DateOrder.MDY) != DateOrder.NO_DATE
                || date.epochDay(DateOrder.YMD) != DateOrder.NO_DATE;
        return possible ? date : null;
    }

    private int digits(int most) {
        int value = 0;
        for (int i = 0; i < most && Text.isDigit(peek(0)); i++) {
            value = value * 10 + text.charAt(at++) - '0';
        }
        return value;
    }

    private char peek(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
    }
}
