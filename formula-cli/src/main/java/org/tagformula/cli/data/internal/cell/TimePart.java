package org.tagformula.cli.data.internal.cell;

import java.util.List;
import java.util.regex.Pattern;

/** The pieces of a time that may have a column of their own. Many of these headings mean something else alone. */
public enum TimePart {
    YEAR("year yr yyyy yy jahr année annee año ano anno jaar"),
    MONTH("month mon mo mm monat mois mes mês mese maand"),
    DAY("day dy dd da tag jour día dia giorno dag"),
    /** Counts only where there is no month. */
    DAY_OF_YEAR("doy day dayofyear yearday yday jday julianday"),
    HOUR("hour hr hh hourending hourbeginning hourofday stunde heure hora ora uur"),
    MINUTE("minute minutes min mn mi mm minuto minuut"),
    SECOND("second seconds sec ss sekunde seconde segundo secondo"),
    /** A time of day, which may be bare digits. */
    CLOCK("time hhmm hhmmss hrmn zeit uhrzeit tijd"),
    ZONE(
            "(timezone|tz|zeitzone)(cd|id|name)? (utc|gmt|tz|timezone|zone)offset(in)?(h|hours|min|mins|minutes|s|sec|secs|seconds|ms)?"
                    + " offset(from|to)?(utc|gmt)");

    private final Pattern words;

    TimePart(String words) {
        this.words = Pattern.compile(words.replace(' ', '|'));
    }

    public boolean isNamedBy(String heading) {
        return words.matcher(Headings.key(heading)).matches();
    }

    /** Whether some headings are enough for a date. */
    public static boolean makeADate(List<String> headings) {
        return YEAR.isAmong(headings)
                && (DAY_OF_YEAR.isAmong(headings) || (MONTH.isAmong(headings) && DAY.isAmong(headings)));
    }

    private boolean isAmong(List<String> headings) {
        return headings.stream().anyMatch(this::isNamedBy);
    }
}
