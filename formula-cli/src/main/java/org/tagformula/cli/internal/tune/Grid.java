package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Words;

/** The values to try for each setting, in rising order. Every combination of them is a candidate. */
final class Grid {
    static final int MOST_CANDIDATES = 10_000;

    private static final int FEWEST_VALUES = 3;
    private static final int MOST_VALUES = 50;

    final List<Setting> settings;

    private final Map<Setting, List<Double>> values = new HashMap<>();
    private final Variants variants;
    private final List<GivenRange> given;
    private final Scales scales;

    /** Takes the values that are listed, and shares what that leaves of the wanted size among the other settings. */
    Grid(Variants variants, List<GivenRange> given, Scales scales, int wanted) {
        this.settings = variants.settings;
        this.variants = variants;
        this.given = given;
        this.scales = scales;
        given.forEach(range -> range.check(settings));
        List<Setting> open = new ArrayList<>();
        for (Setting setting : settings) {
            GivenRange range = rangeOf(setting);
            if (range == null || range.open()) {
                open.add(setting);
            } else {
                put(setting, range.values().stream());
            }
        }
        // Intervals go first and take less, since a threshold needs the finer steps.
        open.sort(Comparator.comparing(Setting::kind).reversed());
        for (int i = 0; i < open.size(); i++) {
            int share = (int) (Math.pow(wanted / size(), 1.0 / (open.size() - i)) + 1e-9);
            boolean yields = open.get(i).kind() != open.get(open.size() - 1).kind();
            int count = Math.min(MOST_VALUES, yields ? share * 3 / 4 : share);
            put(open.get(i), choose(open.get(i), Math.max(FEWEST_VALUES, count)));
        }
        if (size() > MOST_CANDIDATES) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE,
                    "formula tune: that makes over " + Words.count(MOST_CANDIDATES, "candidate")
                            + "; give --threshold or --interval fewer values, or one to keep a setting as it is");
        }
    }

    private @Nullable GivenRange rangeOf(Setting setting) {
        return given.stream()
                .filter(range -> range.isFor(setting))
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    private void put(Setting setting, Stream<Double> chosen) {
        values.put(setting, chosen.distinct().sorted().toList());
    }

    private double size() {
        return values.values().stream().mapToDouble(List::size).reduce(1, (one, other) -> one * other);
    }

    private Stream<Double> choose(Setting setting, int count) {
        GivenRange range = rangeOf(setting);
        boolean isThreshold = setting.kind() == Setting.Kind.THRESHOLD;
        if (range == null) {
            List<Double> round = isThreshold
                    ? scales.spreadOf(setting).thresholds(variants.isMetBelow(setting), count - 1)
                    : allowed(setting, scales.intervalsAround(setting.present()));
            return Stream.concat(Stream.of(setting.present()), evenly(round, count - 1));
        }
        double from = range.values().get(0);
        double to = range.values().get(1);
        List<Double> round = isThreshold
                ? Spread.roundValues(from, to, count - 2, false)
                : allowed(setting, Scales.intervalsBetween(from, to));
        return Stream.concat(Stream.of(from, to), evenly(round, count - 2));
    }

    /** Leaves out the intervals that are too long for their function, or that its step does not divide. */
    private List<Double> allowed(Setting varied, List<Double> intervals) {
        return intervals.stream()
                .filter(interval -> variants.with(settings.stream()
                                        .map(setting -> setting.equals(varied) ? interval : setting.present())
                                        .toList())
                                .error()
                        == null)
                .toList();
    }

    private static Stream<Double> evenly(List<Double> all, int most) {
        return all.size() <= most
                ? all.stream()
                : IntStream.range(0, most).mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * most)));
    }

    List<Double> valuesOf(Setting setting) {
        return Objects.requireNonNull(values.get(setting));
    }

    List<List<Double>> points() {
        List<List<Double>> points = List.of(List.of());
        for (Setting setting : settings) {
            points = points.stream()
                    .flatMap(start -> valuesOf(setting).stream()
                            .map(value -> Stream.concat(start.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        return points;
    }

    /** Returns the points that differ from one by a step in one setting. */
    List<List<Double>> neighbours(List<Double> point) {
        List<List<Double>> neighbours = new ArrayList<>();
        for (int i = 0; i < settings.size(); i++) {
            List<Double> own = valuesOf(settings.get(i));
            int place = own.indexOf(point.get(i));
            for (int next : List.of(place - 1, place + 1)) {
                if (next >= 0 && next < own.size()) {
                    List<Double> neighbour = new ArrayList<>(point);
                    neighbour.set(i, own.get(next));
                    neighbours.add(neighbour);
                }
            }
        }
        return neighbours;
    }

    /** Returns how many steps a point is from the present settings. */
    long distance(List<Double> point) {
        long steps = 0;
        for (int i = 0; i < settings.size(); i++) {
            double present = settings.get(i).present();
            double low = Math.min(present, point.get(i));
            double high = Math.max(present, point.get(i));
            steps += valuesOf(settings.get(i)).stream()
                    .filter(value -> value >= low && value <= high && value != present)
                    .count();
        }
        return steps;
    }
}
