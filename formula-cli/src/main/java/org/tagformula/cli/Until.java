package org.tagformula.cli;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.function.LongUnaryOperator;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.core.Intervals;

/** Reads the value of {@code --until}. */
final class Until {
    private Until() {}

    /** Returns the replay's end as a function of its last reading's time. */
    static LongUnaryOperator parse(String text, ZoneId zone) {
        try {
            if (!text.matches("\\d{4}-.*")) {
                long more = Intervals.parse(text.replaceFirst("^\\+", "")).toMillis();
                return last -> last + more;
            }
            long end = time(text, zone).toEpochMilli();
            return last -> end;
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE,
                    "--until " + text + ": write a time such as 2026-03-14T18:00, or an interval such as 2h");
        }
    }

    /** Reads a date, with or without a time of day and an offset. */
    static Instant time(String text, ZoneId zone) {
        if (!text.matches("\\d{4}-.*")) {
            throw new DateTimeException("a year has four digits");
        }
        return withOffset(text.replaceFirst(" ", "T"), zone).toInstant();
    }

    private static OffsetDateTime withOffset(String text, ZoneId zone) {
        if (!text.contains("T")) {
            return LocalDate.parse(text).atStartOfDay(zone).toOffsetDateTime();
        }
        return text.matches(".*T.*[Zz+-].*")
                ? OffsetDateTime.parse(text)
                : LocalDateTime.parse(text).atZone(zone).toOffsetDateTime();
    }
}
