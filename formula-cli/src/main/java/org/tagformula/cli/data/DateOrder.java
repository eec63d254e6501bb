package org.tagformula.cli.data;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Locale;

/** The ways to read three numbers as a date. */
public enum DateOrder {
    DMY("day-first"),
    MDY("month-first"),
    YMD("year-first");

    public static final long NO_DATE = Long.MIN_VALUE;

    public final String words;

    DateOrder(String words) {
        this.words = words;
    }

    /** Returns the days since 1970, or {@link #NO_DATE} if the numbers are no date in this order. */
    public long epochDay(int first, int second, int third) {
        return switch (this) {
            case DMY -> day(third, second, first);
            case MDY -> day(third, first, second);
            case YMD -> day(first, second, third);
        };
    }

    /** Two-digit years run from 1970 to 2069. */
    public static int fullYear(int written) {
        return written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
    }

    private static long day(int written, int month, int day) {
        int year = fullYear(written);
        boolean valid = year >= 1000
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year));
        return valid ? LocalDate.of(year, month, day).toEpochDay() : NO_DATE;
    }

    public String option() {
        return "--date-order " + name().toLowerCase(Locale.ROOT);
    }
}
