package org.tagformula.cli.data.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.time.CountUnit;
import org.tagformula.cli.data.internal.time.Stamp;

/** Settles the order of a date such as 03/04/26 by another column that gives the same time as a count or year first. */
final class SecondTime {
    /** Wide enough for any zone and a date with no time of day. Two orders give dates that are weeks apart. */
    private static final long TOLERANCE = 2 * Stamp.DAY;

    /** WinCC's Time_ms counts millionths of a spreadsheet's days. */
    private static final int WINCC_DIGITS = 6;

    private final TimeColumns time;
    private final int column;
    private final Scan scan;
    private boolean settled;

    private SecondTime(TimeColumns time, int column, Scan scan) {
        this.time = time;
        this.column = column;
        this.scan = scan;
    }

    /** Returns the same time, which tells the scan its order at the first row that shows it. */
    static TimeColumns settleOrder(TimeColumns time, Columns columns) {
        List<Row> open = columns.sample.stream()
                .filter(row -> columns.scan.stamps.parse(time.text(row)) instanceof Stamp.Dated date && !date.ordered())
                .toList();
        return columns.free()
                .mapToObj(column -> new SecondTime(time, column, columns.scan))
                .filter(second -> 2
                                * open.stream()
                                        .filter(row -> !second.agreeing(row).isEmpty())
                                        .count()
                        > open.size())
                .findFirst()
                .map(second -> new TimeColumns(time.columns(), second::text))
                .orElse(time);
    }

    private String text(Row row) {
        List<DateOrder> orders = settled ? List.of() : agreeing(row);
        if (orders.size() == 1) {
            settled = true;
            scan.statedOrder = orders.get(0);
        }
        return time.text(row);
    }

    private List<DateOrder> agreeing(Row row) {
        double millis = millis(scan.stamps.parse(row.text(column)));
        if (Double.isNaN(millis) || !(scan.stamps.parse(time.text(row)) instanceof Stamp.Dated date)) {
            return List.of();
        }
        return Arrays.stream(DateOrder.values())
                .filter(order -> date.epochDay(order) != DateOrder.NO_DATE
                        && Math.abs(date.local(date.epochDay(order)) - millis) < TOLERANCE)
                .toList();
    }

    private static double millis(@Nullable Stamp stamp) {
        if (stamp instanceof Stamp.Count count) {
            BigDecimal days = count.amount().movePointLeft(WINCC_DIGITS);
            if (CountUnit.bySize(days) == CountUnit.EXCEL) {
                return CountUnit.EXCEL.millis(days);
            }
            CountUnit unit = CountUnit.bySize(count.amount());
            return unit == null ? Double.NaN : unit.millis(count.amount());
        }
        return stamp instanceof Stamp.Dated date && date.ordered()
                ? (double) date.local(date.epochDay(DateOrder.YMD))
                : Double.NaN;
    }
}
