package org.tagformula.benchmarks.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Random walks from 0 to 100, read once a second. A dropout is one "not available" reading and then silence. It is the
 * same in every run, and plays in a loop: every tag has a number in the first second.
 */
public final class Recording {
    public static final int TAGS = 1_000;
    public static final int HOUR = 3_600;

    private static final double STEP = 0.5;
    private static final int MEAN_SECONDS_BETWEEN_DROPOUTS = 7_200;
    private static final int LONGEST_DROPOUT = 900;

    /** One second's readings, with NaN for "not available". */
    public static final class Batch {
        public final String[] tags;
        public final double[] values;

        private Batch(String[] tags, double[] values) {
            this.tags = tags;
            this.values = values;
        }
    }

    private final List<String> tags;
    private final List<Batch> batches = new ArrayList<>();

    public Recording(int tagCount, int seconds) {
        tags = IntStream.range(0, tagCount).mapToObj(i -> tag("pump-" + i)).toList();
        Random random = new Random(1);
        double[] levels = random.doubles(tagCount, 0, 100).toArray();
        int[] silentUntil = new int[tagCount];
        String[] names = new String[tagCount];
        double[] values = new double[tagCount];
        for (int second = 0; second < seconds; second++) {
            int size = 0;
            for (int i = 0; i < tagCount; i++) {
                if (second < silentUntil[i]) {
                    continue;
                }
                levels[i] = 100 - Math.abs(100 - Math.abs(levels[i] + STEP * random.nextGaussian()));
                boolean dropsOut = second > silentUntil[i] && random.nextInt(MEAN_SECONDS_BETWEEN_DROPOUTS) == 0;
                if (dropsOut) {
                    silentUntil[i] = second + 1 + random.nextInt(LONGEST_DROPOUT);
                }
                names[size] = tags.get(i);
                values[size++] = dropsOut ? Double.NaN : Math.round(levels[i] * 100) / 100.0;
            }
            batches.add(new Batch(Arrays.copyOf(names, size), Arrays.copyOf(values, size)));
        }
    }

    public static Recording standard() {
        return new Recording(TAGS, HOUR);
    }

    public static String tag(String pump) {
        return pump + "/flow";
    }

    public List<String> tags() {
        return tags;
    }

    public Batch at(long second) {
        return batches.get((int) (second % batches.size()));
    }

    /** Gives a monitor the seconds from one up to another, and returns how many readings that was. */
    public long play(Monitor monitor, long from, long until) {
        long readings = 0;
        for (long second = from; second < until; second++) {
            Batch batch = at(second);
            monitor.accept(second, batch);
            readings += batch.tags.length;
        }
        return readings;
    }

    double readingsPerSecond() {
        return batches.stream().mapToInt(batch -> batch.tags.length).average().orElseThrow();
    }
}
