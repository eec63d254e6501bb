package org.tagformula.cli.internal.replay;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Words;

/** Counts the episodes of each subject, in memory that grows with the devices and not with time. */
public final class Tally {
    /** So many episodes of one device, begun within so long, are chatter. The scales suit data of any usual rate. */
    private record Burst(int episodes, Duration within) {}

    private static final List<Burst> CHATTER = List.of(
            new Burst(3, Duration.ofMinutes(10)), new Burst(5, Duration.ofHours(1)), new Burst(10, Duration.ofDays(1)));
    private static final int REMEMBERED = 10;

    private final Map<Subject, Row> rows = new LinkedHashMap<>();
    private final Consumer<Episode> ended;
    private final long end;

    final OperatorLoad load;

    Tally(long start, long end, Consumer<Episode> ended) {
        this.load = new OperatorLoad(start, end);
        this.end = end;
        this.ended = ended;
    }

    /** Returns when a subject first chattered, or the end of time. */
    public long chattersFrom(Subject subject) {
        return row(subject).chattersFrom;
    }

    Row row(Subject subject) {
        return rows.computeIfAbsent(subject, key -> new Row(key, rows.size()));
    }

    Collection<Row> rows() {
        return rows.values();
    }

    /** Counts the episodes that are still open as lasting to the end. */
    void finish() {
        for (Row row : rows.values()) {
            row.devices.values().stream().filter(device -> device.first != null).forEach(device -> {
                row.stillOpen++;
                row.close(device, end, true);
            });
        }
    }

    private static final class Device {
        /** When the latest episodes began, newest first. */
        final List<Long> starts = new ArrayList<>();

        /** What began the episode that is going on. */
        @Nullable
        Happening first;
    }

    final class Row {
        final Subject subject;
        final int number;
        long episodes;
        /** How many of its notifications are stale at the end. */
        long stale;

        private final Map<Map<String, String>, Device> devices = new HashMap<>();
        private long total;
        private long longest;
        private long stillOpen;
        private boolean hadOtherValues;
        private @Nullable String chatter;
        private long chattersFrom = Long.MAX_VALUE;

        private Row(Subject subject, int number) {
            this.subject = subject;
            this.number = number;
        }

        /** Counts a happening, and returns whether it began or ended an episode. */
        boolean add(Happening happening) {
            if (happening.isFiring()) {
                episodes++;
                ended.accept(new Episode(happening, happening.time().toEpochMilli(), false));
                return true;
            }
            hadOtherValues |= happening.value() != null && !(happening.value() instanceof Boolean);
            Device device = devices.computeIfAbsent(happening.device(), key -> new Device());
            if (happening.begins() == (device.first != null)) {
                return false;
            }
            if (device.first != null) {
                close(device, happening.time().toEpochMilli(), false);
            } else {
                open(device, happening);
            }
            return true;
        }

        private void open(Device device, Happening happening) {
            long now = happening.time().toEpochMilli();
            episodes++;
            load.raised(subject, now);
            device.first = happening;
            device.starts.add(0, now);
            if (device.starts.size() > REMEMBERED) {
                device.starts.remove(REMEMBERED);
            }
            for (Burst burst : CHATTER) {
                if (chatter == null && device.starts.size() >= burst.episodes) {
                    long span = now - device.starts.get(burst.episodes - 1);
                    if (span <= burst.within.toMillis()) {
                        chatter = "chatters (" + burst.episodes + " times in " + Words.length(span) + ")";
                        chattersFrom = now;
                    }
                }
            }
        }

        private void close(Device device, long now, boolean atTheEnd) {
            long length = now - device.starts.get(0);
            ended.accept(new Episode(Objects.requireNonNull(device.first), now, atTheEnd));
            load.ended(length);
            device.first = null;
            total += length;
            longest = Math.max(longest, length);
        }

        /** Returns false for a formula that gives numbers or strings, of which episodes say nothing. */
        boolean hasEpisodes() {
            return episodes > 0 || !hadOtherValues;
        }

        String total() {
            return episodes == 0 ? "-" : Words.length(total);
        }

        String longest() {
            return episodes == 0 ? "-" : Words.length(longest);
        }

        List<String> flags() {
            List<String> flags = new ArrayList<>();
            if (episodes == 0 && hasEpisodes()) {
                flags.add("never fired");
            }
            if (chatter != null) {
                flags.add(chatter);
            }
            if (stillOpen > 0) {
                flags.add(subject.type() == Subject.Type.FORMULA ? "still true at the end" : "still raised at the end");
            }
            if (stale > 0) {
                flags.add(stale + " stale");
            }
            return flags;
        }
    }
}
