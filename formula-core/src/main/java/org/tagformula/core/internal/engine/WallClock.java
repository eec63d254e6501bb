package org.tagformula.core.internal.engine;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** The calendar functions. They follow from a zone's wall clock, so they keep nothing. */
abstract class WallClock extends Call {
    private static final long DAY = Duration.ofDays(1).toMillis();

    private final ZoneRules zone;
    /** Milliseconds since the wall clock showed the beginning of 1970. */
    long shown;

    private WallClock(Setup setup, ZoneId zone) {
        super(setup);
        this.zone = zone.getRules();
    }

    /** Returns in how many milliseconds the result changes, if the clocks are not changed first. */
    abstract long untilChange();

    /** Returns in how many milliseconds the wall clock next shows a time of day: a whole day, if it does now. */
    final long until(long timeOfDay) {
        return DAY - Math.floorMod(shown - timeOfDay, DAY);
    }

    @Override
    final boolean advance(double argument, Timeline timeline) {
        Instant now = Instant.ofEpochMilli(timeline.now());
        shown = timeline.now() + 1_000L * zone.getOffset(now).getTotalSeconds();
        ZoneOffsetTransition jump = zone.nextTransition(now);
        long untilJump =
                jump == null ? DAY : Duration.between(now, jump.getInstant()).toMillis();
        timeline.schedule(this, Timeline.after(timeline.now(), Math.min(untilChange(), untilJump)));
        return false;
    }

    @Override
    final void saveState(Encoder record, Changes parts) {}

    @Override
    final void restore(Decoder record, Records parts) {}

    /** {@code timeIsBetween}. */
    static final class Span extends WallClock {
        private final long from;
        private final long to;

        Span(Setup setup) {
            super(setup, setup.setting(2, ZoneId.class));
            this.from = setup.setting(0, LocalTime.class).getLong(ChronoField.MILLI_OF_DAY);
            this.to = setup.setting(1, LocalTime.class).getLong(ChronoField.MILLI_OF_DAY);
        }

        @Override
        long untilChange() {
            return Math.min(until(from), until(to));
        }

        @Override
        boolean storeResult(int flags) {
            return setBoolean(until(to) < until(from), flags);
        }
    }

    /** {@code dayOfWeek}. */
    static final class Weekday extends WallClock {
        Weekday(Setup setup) {
            super(setup, setup.setting(0, ZoneId.class));
        }

        @Override
        long untilChange() {
            return until(0);
        }

        @Override
        boolean storeResult(int flags) {
            return setNumber(
                    LocalDate.ofEpochDay(Math.floorDiv(shown, DAY))
                            .getDayOfWeek()
                            .getValue(),
                    flags);
        }
    }
}
