package org.tagformula.cli.internal.replay;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Words;

/** Counts the episodes of each subject, in memory that grows with the devices and not with time. */
final class Tally {
    /** So many episodes of one device, begun within so long, are chatter. The scales suit data of any usual rate. */
    private record Burst(int episodes, Duration within) {}

    private static final List<Burst> CHATTER = List.of(
            new Burst(3, Duration.ofMinutes(10)), new Burst(5, Duration.ofHours(1)), new Burst(10, Duration.ofDays(1)));
    private static final int REMEMBERED = 10;

    private final Map<Subject, Row> rows = new LinkedHashMap<>();

    Row row(Subject subject) {
        return rows.computeIfAbsent(subject, key -> new Row(key, rows.size()));
    }

    Collection<Row> rows() {
        return rows.values();
    }

    /** Counts the episodes that are still open as lasting to the end. */
    void finish(long end) {
        for (Row row : rows.values()) {
            row.devices.values().stream().filter(device -> device.open).forEach(device -> {
                row.stillOpen++;
                row.close(device, end);
            });
        }
    }

    private static final class Device {
        /** When the latest episodes began, newest first. */
        final List<Long> starts = new ArrayList<>();

        boolean open;
    }

    static final class Row {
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

        private Row(Subject subject, int number) {
            this.subject = subject;
            this.number = number;
        }

        /** Counts a happening, and returns whether it began or ended an episode. */
        boolean add(Happening happening) {
            if (happening.isFiring()) {
                episodes++;
                return true;
            }
            hadOtherValues |= happening.value() != null && !(happening.value() instanceof Boolean);
            Device device = devices.computeIfAbsent(happening.device(), key -> new Device());
            if (happening.begins() == device.open) {
                return false;
            }
            if (device.open) {
                close(device, happening.time().toEpochMilli());
            } else {
                open(device, happening.time().toEpochMilli());
            }
            return true;
        }

        private void open(Device device, long now) {
            episodes++;
            device.open = true;
            device.starts.add(0, now);
            if (device.starts.size() > REMEMBERED) {
                device.starts.remove(REMEMBERED);
            }
            for (Burst burst : CHATTER) {
                if (chatter == null && device.starts.size() >= burst.episodes) {
                    long span = now - device.starts.get(burst.episodes - 1);
                    chatter = span <= burst.within.toMillis()
                            ? "chatters (" + burst.episodes + " times in " + Words.length(span) + ")"
                            : null;
                }
            }
        }

        private void close(Device device, long now) {
            long length = now - device.starts.get(0);
            device.open = false;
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
