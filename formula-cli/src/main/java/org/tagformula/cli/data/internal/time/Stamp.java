package org.tagformula.cli.data.internal.time;

import java.math.BigDecimal;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DateOrder;

/** A time as a cell spells it, before the rest of the file has settled what it means. */
public sealed interface Stamp {
    long DAY = 86_400_000;
    int NO_CLOCK = -1;

    /** The mark of a date such as 14-Mar-26, whose month is certain and whose year may still come first. */
    char MONTH_NAME = 'M';

    /** A bare number: some unit since 1970, or a spreadsheet's days. */
    record Count(BigDecimal amount) implements Stamp {}

    /** A time of day with no date. */
    record Clock(int millis) implements Stamp {}

    /**
     * A date, perhaps with a time of day.
     *
     * @param ordered whether the three numbers are known to be year, month and day
     * @param mark the character between the numbers
     * @param clock milliseconds since midnight, or {@link #NO_CLOCK}
     * @param unknownZone a zone's abbreviation that does not fix an offset
     */
    record Dated(
            int first,
            int second,
            int third,
            boolean ordered,
            char mark,
            int clock,
            @Nullable ZoneId zone,
            @Nullable String unknownZone)
            implements Stamp {
        public long epochDay(DateOrder order) {
            DateOrder possible = mark == MONTH_NAME && order == DateOrder.MDY ? DateOrder.DMY : order;
            return (ordered ? DateOrder.YMD : possible).epochDay(first, second, third);
        }

        /** Returns the wall clock's reading as milliseconds since 1970. */
        public long local(long epochDay) {
            return epochDay * DAY + Math.max(clock, 0);
        }
    }
}
