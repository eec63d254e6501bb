package org.tagformula.cli.data.internal.scan;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.time.CountUnit;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.data.internal.time.StampParser;

/** Gives each row its instant, by what the survey, the header and the options have settled. */
final class TimeResolver {
    private static final double FIRST_MILLIS = -25_569.0 * Stamp.DAY;
    private static final double END_OF_YEAR_9999 = 253_402_300_800_000.0;

    private final Scan scan;
    private final DateOrder order;
    private final boolean serialDays;
    private final boolean countsAreDates;
    private final WallClock clock;
    private String form = "";
    private @Nullable ZoneId assumed;

    TimeResolver(Scan scan, TimeSurvey survey, @Nullable DateOrder stated) {
        this.scan = scan;
        order = scan.options.dateOrder != null ? scan.options.dateOrder : survey.order(stated);
        serialDays = scan.stamps.unit == null && survey.allowsSerialDays();
        countsAreDates = scan.stamps.unit == null && survey.countsAreDates();
        clock = new WallClock(survey.isNewestFirst(order), scan.report);
    }

    /** Moves to a row's time, or reports the row and returns false. */
    boolean set(long line, String text, Stamp stamp) {
        Stamp settled = countsAreDates && stamp instanceof Stamp.Count ? StampParser.dateAndHour(text) : stamp;
        if (settled instanceof Stamp.Dated date) {
            return setDate(line, text, date);
        }
        BigDecimal amount = ((Stamp.Count) stamp).amount();
        CountUnit given = scan.stamps.unit;
        CountUnit unit = given != null ? given : CountUnit.bySize(amount);
        double millis = unit == null ? 0 : unit.millis(amount);
        if (unit == null
                || millis < FIRST_MILLIS
                || millis >= END_OF_YEAR_9999
                || (given == null && unit == CountUnit.EXCEL && !serialDays)) {
            scan.report.reject(line, "whose time is out of range (--time-format)", text);
            return false;
        }
        if (given == null && unit != CountUnit.EXCEL && !StampParser.isRecent(millis)) {
            scan.report.count(
                    line,
                    "warning: read",
                    "time",
                    "as " + unit.words + ", which gives an unlikely year (--time-format)",
                    text);
        }
        describe(unit.words);
        clock.set(line, (long) millis, unit.isLocal() ? assumedZone() : ZoneOffset.UTC);
        return true;
    }

    private boolean setDate(long line, String text, Stamp.Dated date) {
        long day = date.epochDay(order);
        if (day == DateOrder.NO_DATE) {
            scan.report.reject(line, "whose date is not " + order.words + " (--date-order)", text);
            return false;
        }
        if (date.unknownZone() != null && scan.options.zone == null) {
            throw DataException.at(
                    scan.file,
                    line,
                    "the zone " + Text.quote(date.unknownZone())
                            + " does not fix an offset. Name it with --zone, such as --zone America/Chicago");
        }
        boolean named = date.mark() == Stamp.MONTH_NAME && order != DateOrder.YMD;
        describe(
                date.ordered() || named
                        ? (date.zone() == null ? "local dates" : "dates with their own zone")
                        : order.words + " dates");
        clock.set(line, date.local(day), date.zone() != null ? date.zone() : assumedZone());
        return true;
    }

    long instantOf(Series series) {
        return clock.instantOf(series);
    }

    private void describe(String newForm) {
        if (!newForm.equals(form)) {
            form = newForm;
            scan.report.fact(form);
        }
    }

    private ZoneId assumedZone() {
        ZoneId given = scan.options.zone;
        ZoneId zone = given != null ? given : scan.statedZone != null ? scan.statedZone : ZoneOffset.UTC;
        if (!zone.equals(assumed)) {
            assumed = zone;
            String source = given != null ? "" : scan.statedZone != null ? " from the header" : " assumed (--zone)";
            scan.report.fact("zone " + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId()) + source);
            if (scan.statedZone != null && !scan.statedZone.equals(zone)) {
                scan.report.note("warning: --zone overrides the zone in the header, " + scan.statedZone);
            }
        }
        return zone;
    }
}
