package org.tagformula.cli.data.internal.scan;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DateOrder;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.time.CountUnit;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.data.internal.time.StampParser;

/** Gathers what a file's times say about their date order, their unit and the direction of the rows. */
final class TimeSurvey {
    private static final int LEAP_DAYS = 300;

    private final String file;
    private final List<Trial> trials =
            Arrays.stream(DateOrder.values()).map(Trial::new).toList();
    private final Trial ordered = new Trial(DateOrder.YMD);
    private @Nullable Example twoWays;
    private @Nullable Example onlyDayFirst;
    private @Nullable Example onlyMonthFirst;
    private @Nullable Example unsized;
    private boolean epochs;
    private boolean allDatesAndHours = true;
    private char mark;

    private record Example(long line, String text) {}

    TimeSurvey(String file) {
        this.file = file;
    }

    void add(long line, String text, Stamp stamp) {
        if (stamp instanceof Stamp.Count count) {
            CountUnit unit = CountUnit.bySize(count.amount());
            allDatesAndHours = allDatesAndHours && StampParser.dateAndHour(text) != null;
            epochs |= unit != null && unit != CountUnit.EXCEL;
            if (unit == null && unsized == null) {
                unsized = new Example(line, text);
            } else if (unit == CountUnit.EXCEL) {
                ordered.step((long) unit.millis(count.amount()));
            }
        } else if (stamp instanceof Stamp.Dated date) {
            if (date.ordered()) {
                ordered.add(date);
            } else {
                addUnordered(line, text, date);
            }
        }
    }

    private void addUnordered(long line, String text, Stamp.Dated date) {
        mark = mark == 0 || date.mark() != Stamp.MONTH_NAME ? date.mark() : mark;
        long dayFirst = trials.get(0).add(date);
        long monthFirst = trials.get(1).add(date);
        trials.get(2).add(date);
        if (dayFirst == monthFirst) {
            return;
        }
        if (monthFirst == DateOrder.NO_DATE) {
            onlyDayFirst = onlyDayFirst == null ? new Example(line, text) : onlyDayFirst;
        } else if (dayFirst == DateOrder.NO_DATE) {
            onlyMonthFirst = onlyMonthFirst == null ? new Example(line, text) : onlyMonthFirst;
        } else if (twoWays == null) {
            twoWays = new Example(line, text);
        }
    }

    /** Whether every count also reads as a date and an hour, such as 2026031410. */
    boolean countsAreDates() {
        return allDatesAndHours;
    }

    /** Whether times that are small numbers are a spreadsheet's days. Throws if they may be elapsed time. */
    boolean allowsSerialDays() {
        if (unsized != null && !epochs && (ordered.written == 0 && mark == 0)) {
            throw DataException.at(
                    file,
                    unsized.line,
                    "the time " + Text.quote(unsized.text)
                            + " is no date and no usual count since 1970. Give its unit with --time-format s, ms, us, ns or excel, or another column with --time-column");
        }
        return !epochs && ordered.written == 0 && mark == 0;
    }

    /** Decides the date order, or throws if the file reads more than one way. */
    DateOrder order(@Nullable DateOrder stated) {
        if (mark == 0) {
            return DateOrder.YMD;
        }
        if (stated != null && trial(stated).misfits == 0) {
            return stated;
        }
        Trial yearFirst = trial(DateOrder.YMD);
        Trial usual = trial(onlyMonthFirst != null ? DateOrder.MDY : DateOrder.DMY);
        boolean mixed = onlyDayFirst != null && onlyMonthFirst != null;
        if (yearFirst.misfits == 0 && (mixed || usual.misfits > 0)) {
            return DateOrder.YMD;
        }
        if (onlyDayFirst != null && onlyMonthFirst != null) {
            throw DataException.at(
                    file,
                    onlyDayFirst.line,
                    "the date " + Text.quote(onlyDayFirst.text) + " is day-first, but "
                            + Text.quote(onlyMonthFirst.text) + " on line " + onlyMonthFirst.line
                            + " is month-first. Correct the file, or choose with --date-order dmy or --date-order mdy");
        }
        List<Trial> open = new ArrayList<>(List.of(usual));
        // Month-first dates are not written with dots.
        if (twoWays != null && onlyDayFirst == null && onlyMonthFirst == null && mark != '.') {
            open.add(trial(DateOrder.MDY));
        }
        // Nearly any date with a two-digit year can be read year-first, so that needs a sign in its favour.
        if (yearFirst.misfits == 0
                && yearFirst.lowest != usual.lowest
                && (yearFirst.leaps < usual.leaps || (mark == '-' && yearFirst.leaps == usual.leaps))) {
            open.add(yearFirst);
        }
        if (open.size() > 1) {
            throw ambiguity(open);
        }
        return usual.order;
    }

    private DataException ambiguity(List<Trial> open) {
        Example example = twoWays != null ? twoWays : onlyDayFirst != null ? onlyDayFirst : onlyMonthFirst;
        String place = example == null
                ? file + ": the first date is"
                : file + ":" + example.line + ": the date " + Text.quote(example.text) + " is";
        return new DataException(place + " ambiguous, and no row settles the order of year, day and month. Choose one:"
                + open.stream()
                        .map(trial -> "\n  " + trial.order.option() + "   " + trial.order.words + ", from "
                                + LocalDate.ofEpochDay(trial.lowest) + " to " + LocalDate.ofEpochDay(trial.highest))
                        .collect(Collectors.joining()));
    }

    boolean isNewestFirst(DateOrder order) {
        long falls = ordered.falls + trial(order).falls;
        return falls > 0 && falls >= 2 * (ordered.rises + trial(order).rises);
    }

    private Trial trial(DateOrder order) {
        return trials.stream().filter(trial -> trial.order == order).findAny().orElseThrow();
    }

    /** How the file looks when it is read in one order. */
    private static final class Trial {
        final DateOrder order;
        long written;
        long misfits;
        long leaps;
        long rises;
        long falls;
        long lowest = Long.MAX_VALUE;
        long highest = Long.MIN_VALUE;
        private long previous = Long.MIN_VALUE;

        Trial(DateOrder order) {
            this.order = order;
        }

        long add(Stamp.Dated date) {
            written++;
            long day = date.epochDay(order);
            if (day == DateOrder.NO_DATE) {
                misfits++;
            } else {
                lowest = Math.min(lowest, day);
                highest = Math.max(highest, day);
                step(date.local(day));
            }
            return day;
        }

        void step(long local) {
            if (previous != Long.MIN_VALUE) {
                rises += local > previous ? 1 : 0;
                falls += local < previous ? 1 : 0;
                leaps += Math.abs(local - previous) > LEAP_DAYS * Stamp.DAY ? 1 : 0;
            }
            previous = local;
        }
    }
}
