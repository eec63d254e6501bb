package org.tagformula.cli.data.internal.merge;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.merge.Sorter.Reading;
import org.tagformula.cli.data.internal.scan.Series;
import org.tagformula.cli.data.internal.time.Stamp;
import org.tagformula.cli.internal.Words;

/** What all the files' readings add up to, and what looks wrong only when they are seen together. */
public final class Stock {
    private static final long YEAR = 366 * Stamp.DAY;

    public final Set<String> tags = new TreeSet<>();
    public long firstTime;
    public long lastTime;
    public long total;

    private long repeats;
    private long conflicts;
    private String firstConflict = "";
    private long longestGap;
    private long gapStart;

    public Stock(List<String> tagByIndex, Iterator<Reading> sorted) {
        Reading[] latest = new Reading[tagByIndex.size()];
        for (; sorted.hasNext(); total++) {
            Reading reading = sorted.next();
            Reading before = latest[reading.tag()];
            if (before == null) {
                tags.add(tagByIndex.get(reading.tag()));
            } else if (before.time() == reading.time()) {
                if (Objects.equals(before.value(), reading.value())) {
                    repeats++;
                } else if (conflicts++ == 0) {
                    firstConflict =
                            Text.quote(tagByIndex.get(reading.tag())) + " at " + Instant.ofEpochMilli(reading.time());
                }
            }
            latest[reading.tag()] = reading;
            if (total == 0) {
                firstTime = reading.time();
            } else if (reading.time() - lastTime > longestGap) {
                gapStart = lastTime;
                longestGap = reading.time() - lastTime;
            }
            lastTime = reading.time();
        }
    }

    public List<String> summary(List<Series> series) {
        List<String> lines = new ArrayList<>();
        lines.add(Words.count(total - repeats - conflicts, "reading") + " from " + Instant.ofEpochMilli(firstTime)
                + " to " + Instant.ofEpochMilli(lastTime) + ", of " + Words.count(tags.size(), "tag") + ": "
                + Text.list(tags));
        // A logger whose clock was reset writes 1970 or 2000, and every hold would last from then.
        if (longestGap > YEAR && longestGap > 2 * (lastTime - firstTime - longestGap)) {
            lines.add("  warning: no reading between " + Instant.ofEpochMilli(gapStart) + " and "
                    + Instant.ofEpochMilli(gapStart + longestGap) + ". Was a clock wrong?");
        }
        if (repeats > 0) {
            lines.add("  dropped " + Words.count(repeats, "exact repeat"));
        }
        if (conflicts > 0) {
            lines.add(
                    "  warning: later rows replaced " + Words.count(conflicts, "reading")
                            + " of the same tag and instant, first " + firstConflict
                            + " (to keep them apart, see --zone, --time-column, --device-column, --file-prefix and --sheet-prefix)");
        }
        // Exports of one history that overlap have repeats.
        Set<String> mingled = repeats + conflicts == 0 ? mingled(series) : Set.of();
        if (!mingled.isEmpty()) {
            lines.add("  warning: several files or sheets give " + Text.list(mingled)
                    + " for the same period (if they are different devices, see --file-prefix and --sheet-prefix)");
        }
        return lines;
    }

    private static Set<String> mingled(List<Series> series) {
        Set<String> mingled = new TreeSet<>();
        Map<String, Long> ends = new HashMap<>();
        series.stream()
                .sorted(Comparator.comparingLong(each -> each.times.getMin()))
                .forEach(each -> {
                    if (each.times.getMin() < ends.getOrDefault(each.tag, Long.MIN_VALUE)) {
                        mingled.add(each.tag);
                    }
                    ends.merge(each.tag, each.times.getMax(), Math::max);
                });
        return mingled;
    }
}
