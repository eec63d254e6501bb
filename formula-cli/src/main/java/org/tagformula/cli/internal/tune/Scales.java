package org.tagformula.cli.internal.tune;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.tagformula.cli.data.Moment;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.replay.Happening;
import org.tagformula.cli.internal.replay.Replay;
import org.tagformula.cli.internal.replay.ReplayListener;
import org.tagformula.cli.internal.replay.Subject;
import org.tagformula.cli.internal.replay.Target;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Intervals;

/** What a history says of the values that are worth trying. */
final class Scales {
    static final List<Long> ROUND_INTERVALS = Stream.of(
                    "100ms 200ms 500ms 1s 2s 5s 10s 15s 30s 1m 2m 3m 5m 10m 15m 20m 30m 45m 1h 2h 3h 4h 6h 8h 12h 1d 2d 3d 7d 14d 28d"
                            .split(" "))
            .map(text -> Intervals.parse(text).toMillis())
            .toList();

    private static final int GAPS_SAMPLED = 1000;

    private final Backtest history;
    private final List<Setting> settings;
    private final Map<String, Spread> spreads = new HashMap<>();

    Scales(Backtest history, List<Setting> settings) {
        this.history = history;
        this.settings = settings;
    }

    /** Returns the spread of what a threshold is compared with. The first call replays all such expressions. */
    Spread spreadOf(Setting threshold) {
        if (spreads.isEmpty()) {
            settings.stream()
                    .filter(setting -> setting.kind() == Setting.Kind.THRESHOLD)
                    .forEach(setting -> spreads.put(setting.measured(), new Spread()));
            Target target = history.target();
            List<CompiledFormula> measured =
                    spreads.keySet().stream().map(CompiledFormula::compile).toList();
            ReplayListener sampler = new ReplayListener() {
                @Override
                public void happened(Happening happening) {
                    if (happening.subject().type() == Subject.Type.FORMULA) {
                        Objects.requireNonNull(spreads.get(happening.subject().name()))
                                .add(happening.value());
                    }
                }
            };
            // The candidates' own run gives the warnings.
            new Replay(history.with(target.with(target.conditions(), measured), history.end()), sampler, note -> {})
                    .run();
        }
        return Objects.requireNonNull(spreads.get(threshold.measured()));
    }

    /** Returns round intervals, from the usual time between readings to a thousand times that. */
    List<Double> intervalsAround(double present) {
        double span = (double) (history.end() - history.start());
        double gap = usualGap();
        double shortest = Math.min(present / 2, Math.max(gap, present / 60));
        double longest = Math.min(span, Math.max(6 * present, Math.min(span / 10, 1000 * gap)));
        return intervalsBetween(present == 0 ? gap : shortest, longest);
    }

    static List<Double> intervalsBetween(double shortest, double longest) {
        return ROUND_INTERVALS.stream()
                .map(Long::doubleValue)
                .filter(interval -> interval >= shortest && interval <= longest)
                .toList();
    }

    private double usualGap() {
        long[] times = StreamSupport.stream(history.readings().spliterator(), false)
                .limit(GAPS_SAMPLED)
                .mapToLong(Moment::time)
                .toArray();
        return IntStream.range(1, times.length)
                .mapToDouble(i -> (double) (times[i] - times[i - 1]))
                .sorted()
                .skip((times.length - 1) / 2)
                .findFirst()
                .orElse(0);
    }
}
