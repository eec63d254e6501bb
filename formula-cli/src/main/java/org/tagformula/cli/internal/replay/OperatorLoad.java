package org.tagformula.cli.internal.replay;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.cli.internal.Words;

/** What the alarms of a replay would ask of an operator. Rates are counted in the clock's ten-minute periods. */
final class OperatorLoad {
    private static final long PERIOD = Duration.ofMinutes(10).toMillis();
    private static final long STANDING = Duration.ofDays(1).toMillis();
    private static final int MOST_WITHOUT_FLOOD = 10;
    private static final int NOISIEST = 10;

    private final long start;
    private final long end;
    private final Map<Subject, Long> alarmsOf = new LinkedHashMap<>();
    private long alarms;
    private long period = Long.MIN_VALUE;
    private long inPeriod;
    private long peak;
    private long floodTime;
    private long standing;

    record Figure(String name, String value) {}

    OperatorLoad(long start, long end) {
        this.start = start;
        this.end = end;
    }

    void raised(Subject subject, long time) {
        alarms++;
        alarmsOf.merge(subject, 1L, Long::sum);
        long now = time - Math.floorMod(time, PERIOD);
        inPeriod = now == period ? inPeriod + 1 : 1;
        period = now;
        peak = Math.max(peak, inPeriod);
        if (inPeriod == MOST_WITHOUT_FLOOD + 1) {
            floodTime += Math.min(end, period + PERIOD) - Math.max(start, period);
        }
    }

    void ended(long length) {
        standing += length > STANDING ? 1 : 0;
    }

    /** Returns nothing if there was no alarm. */
    List<Figure> figures() {
        if (alarms == 0) {
            return List.of();
        }
        List<Figure> figures = new ArrayList<>();
        double mean = (double) alarms * PERIOD / (double) Math.max(PERIOD, end - start);
        figures.add(new Figure("alarms per 10 minutes", Words.rounded(mean) + " on average, " + peak + " at most"));
        figures.add(new Figure(
                "in flood (over 10 in 10 minutes)",
                Words.length(floodTime) + ", " + Words.percent(floodTime, end - start) + " of the time"));
        List<Map.Entry<Subject, Long>> noisiest = alarmsOf.entrySet().stream()
                .sorted(Map.Entry.<Subject, Long>comparingByValue().reversed())
                .limit(NOISIEST)
                .toList();
        Map.Entry<Subject, Long> first = noisiest.get(0);
        if (first.getKey().type() == Subject.Type.CONDITION) {
            long theirs = noisiest.stream().mapToLong(Map.Entry::getValue).sum();
            figures.add(new Figure(
                    "ten noisiest conditions",
                    Words.percent(theirs, alarms) + " of alarms, led by "
                            + first.getKey().name() + " with " + Words.percent(first.getValue(), alarms)));
        }
        figures.add(new Figure("standing for over a day", Words.count(standing, "alarm")));
        return figures;
    }
}
