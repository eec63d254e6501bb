package org.tagformula.cli.internal.replay;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Json;
import org.tagformula.core.TagDeclarations;

/**
 * Streams each tag's points to the page. Of a history too long for a page, it keeps from each slice of time the
 * lowest point, the highest, a gap and the last, so that no spike or dropout is lost.
 */
final class Traces {
    private static final int MOST_POINTS = 2_000_000;
    private static final int POINTS_PER_SLICE = 4;
    private static final int FEWEST_SLICES = 100;
    private static final int CELLS_PER_CHUNK = 60_000;

    private record Point(long time, @Nullable Object value) {
        /** Returns NaN if it has no height on a chart. */
        double height() {
            if (value instanceof Double number) {
                return Double.isFinite(number) ? number : Double.NaN;
            }
            return value instanceof Boolean truth ? (truth ? 1 : 0) : Double.NaN;
        }
    }

    private final Map<String, Trace> traces = new LinkedHashMap<>();
    private final TagDeclarations declarations;
    private final long span;
    private final Consumer<List<?>> chunks;
    /** Each point as its trace's number, the milliseconds since that trace's last point, and its value. */
    private final List<@Nullable Object> cells = new ArrayList<>();

    private long slice;
    private long points;

    Traces(TagDeclarations declarations, long slice, long span, Consumer<List<?>> chunks) {
        this.declarations = declarations;
        this.slice = slice;
        this.span = span;
        this.chunks = chunks;
    }

    /** Returns the milliseconds in a slice: 1 if every point fits. */
    static long sliceFor(long points, int tags, long span) {
        return points <= MOST_POINTS ? 1 : span / Math.max(FEWEST_SLICES, MOST_POINTS / POINTS_PER_SLICE / tags) + 1;
    }

    long slice() {
        return slice;
    }

    /** Gives the caption of a trace that a formula works out. */
    void describe(String name, String title, String formula) {
        changesOf(name).description.put("title", title).put("formula", formula);
    }

    /** Adds a reading, after the gap that its tag's {@code maxAge} may have opened before it. */
    void addReading(String tag, long time, @Nullable Object value) {
        Trace trace = traces.computeIfAbsent(
                tag, key -> new Trace(tag, true, declarations.of(tag).maxAge()));
        trace.expireBefore(time);
        trace.add(new Point(time, value));
    }

    /** Adds a point of something that is reported only when it changes, so that a long quiet is no gap. */
    void addChange(String name, long time, @Nullable Object value) {
        changesOf(name).add(new Point(time, value));
    }

    private Trace changesOf(String name) {
        return traces.computeIfAbsent(name, key -> new Trace(name, false, null));
    }

    /** Writes what is left, and describes the traces in order of number. */
    List<Json> finish(long end) {
        List<Json> described = new ArrayList<>();
        traces.values().forEach(trace -> {
            trace.expireBefore(end);
            trace.flush();
            described.add(trace.description);
        });
        chunks.accept(cells);
        return described;
    }

    private final class Trace {
        private final int number = traces.size();
        private final Json description;
        private final @Nullable Duration maxAge;
        private long written;
        private @Nullable Point lowest;
        private @Nullable Point highest;
        private @Nullable Point odd;
        private @Nullable Point last;

        Trace(String name, boolean sampled, @Nullable Duration maxAge) {
            this.description = new Json().put("name", name).put("sampled", sampled);
            this.maxAge = maxAge;
        }

        void expireBefore(long time) {
            if (maxAge != null && last != null && last.value != null && last.time + maxAge.toMillis() < time) {
                add(new Point(last.time + maxAge.toMillis(), null));
            }
        }

        void add(Point point) {
            // Of two values at one instant, the later must also come later on the page.
            if (last != null
                    && (last.time == point.time
                            || Math.floorDiv(last.time, slice) != Math.floorDiv(point.time, slice))) {
                flush();
            }
            double height = point.height();
            if (!Double.isNaN(height)) {
                lowest = lowest == null || height < lowest.height() ? point : lowest;
                highest = highest == null || height > highest.height() ? point : highest;
            } else if (odd == null && (last == null || !Objects.equals(last.value, point.value))) {
                odd = point;
            }
            last = point;
        }

        void flush() {
            Stream.of(lowest, highest, odd, last)
                    .filter(Objects::nonNull)
                    .distinct()
                    .sorted(Comparator.comparingLong(Point::time))
                    .forEach(this::write);
            lowest = null;
            highest = null;
            odd = null;
        }

        private void write(Point point) {
            cells.add(number);
            cells.add(point.time - written);
            cells.add(point.value);
            written = point.time;
            // Only the readings can be counted beforehand, so what formulae work out may still overfill the page.
            if (++points % MOST_POINTS == 1) {
                slice = Math.max(slice, sliceFor(points, traces.size(), span));
            }
            if (cells.size() >= CELLS_PER_CHUNK) {
                chunks.accept(cells);
                cells.clear();
            }
        }
    }
}
