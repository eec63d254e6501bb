package org.tagformula.json.internal.payload;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.LimitChecks;
import tools.jackson.databind.JsonNode;

/** Reads one message's stamps. One that is unusable is reported and gives null. */
final class Stamps {
    private static final Duration DECADES = Duration.ofDays(20 * 365);
    private static final Duration YEAR = Duration.ofDays(365);
    private static final Duration ABOUT_NOW = Duration.ofMinutes(5);
    private static final Pattern NUMBER = Pattern.compile("\\d{1,20}(\\.\\d{1,9})?");
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendPattern("[XXXXX][XXXX][X]")
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    private final Instant now;
    private final Limits limits;
    private final Notes notes;
    private final Consumer<String> warnings;

    Stamps(Instant now, Limits limits, Notes notes, Consumer<String> warnings) {
        this.now = now;
        this.limits = limits;
        this.notes = notes;
        this.warnings = warnings;
    }

    /** Gives a place the time of a stamp, unless the stamp is absent or unusable: the one around it then holds. */
    Place apply(Place place, JsonNode stamp, @Nullable ZoneId zone) {
        Instant time = stamp.isMissingNode() || stamp.isNull() ? null : read(stamp, zone);
        return time == null ? place : place.at(time);
    }

    @Nullable
    Instant read(JsonNode stamp, @Nullable ZoneId zone) {
        if (stamp.isNumber()) {
            return count(stamp.numberValue().doubleValue());
        }
        if (!stamp.isString()) {
            return unusable("is neither a number nor a time");
        }
        String text = stamp.stringValue().strip();
        return NUMBER.matcher(text).matches() ? count(Double.parseDouble(text)) : time(text, zone);
    }

    /** The present has ten digits in seconds, and three more in each finer unit. */
    private @Nullable Instant count(double count) {
        if (!Double.isFinite(count)) {
            return unusable("is no number");
        }
        boolean seconds = count >= 1e9 && count < 1e10;
        double millis = seconds ? Math.rint(count * 1e3) : count / (count >= 1e18 ? 1e6 : count >= 1e15 ? 1e3 : 1);
        Instant time = Instant.ofEpochMilli((long) millis);
        String uptime = notes.ofTopic("uptime");
        // After twelve days an uptime in milliseconds has ten digits too, and as a time it would be dropped.
        boolean stillUptime = seconds && notes.isSet(uptime) && age(time).abs().compareTo(ABOUT_NOW) > 0;
        if (stillUptime || age(time).compareTo(seconds ? YEAR : DECADES) > 0) {
            notes.set(uptime, true);
            return unusable(Values.toText(count) + " is an uptime");
        }
        if (seconds) {
            notes.set(uptime, false);
        }
        return usable(time);
    }

    private @Nullable Instant time(String text, @Nullable ZoneId zone) {
        try {
            TemporalAccessor parsed = ISO.parse(text.replace(' ', 'T'));
            if (parsed.query(TemporalQueries.offset()) != null) {
                return usable(Instant.from(parsed));
            }
            return zone == null
                    ? unusable(Excerpts.quoted(text) + " names no zone, and no source gives it one")
                    : usable(nearest(LocalDateTime.from(parsed).atZone(zone)));
        } catch (DateTimeException e) {
            return unusable(Excerpts.quoted(text) + " is no time such as \"2026-03-14T10:00:00Z\"");
        }
    }

    /** When clocks go back an hour comes twice, and a live message is from the nearer one. */
    private Instant nearest(ZonedDateTime time) {
        Instant first = time.withEarlierOffsetAtOverlap().toInstant();
        Instant second = time.withLaterOffsetAtOverlap().toInstant();
        return isTooFarAhead(second) || age(first).abs().compareTo(age(second).abs()) <= 0 ? first : second;
    }

    @Nullable
    Instant usable(@Nullable Instant time) {
        if (time == null) {
            return null;
        }
        if (isTooFarAhead(time)) {
            return unusable(time + " is ahead of the clock, " + now + ", by more than "
                    + LimitChecks.describe(limits, Limit.MAX_READING_LEAD_MILLIS));
        }
        return age(time).compareTo(DECADES) > 0
                ? unusable(time + " is an uptime, or from a clock that was never set")
                : time.truncatedTo(ChronoUnit.MILLIS);
    }

    private boolean isTooFarAhead(Instant time) {
        return time.isAfter(latestUsable());
    }

    Instant latestUsable() {
        return now.plusMillis(limits.get(Limit.MAX_READING_LEAD_MILLIS));
    }

    private Duration age(Instant time) {
        return Duration.ofSeconds(now.getEpochSecond() - time.getEpochSecond());
    }

    @Nullable
    Instant unusable(String why) {
        warnings.accept("the stamp " + why + ", so the readings apply on arrival, or at the stamp around it");
        return null;
    }
}
