package org.tagformula.core.internal.program;

import java.util.List;
import org.tagformula.core.internal.syntax.Node;
import org.tagformula.core.internal.syntax.Problems;

/** The literals that end a temporal call. Each kind gives a list of settings, in which an interval is milliseconds. */
public enum Literals {
    ANY_INTERVAL(1, 1, "5m"),
    UP_TO_A_DAY(1, 1, "5m"),
    UP_TO_A_MONTH(1, 1, "10m"),
    /** An interval and its step, which has a default. */
    STEPS(1, 2, "1h"),
    /** Two times of day and a zone. */
    SPAN(3, 3, "\"08:00\", \"17:00\", \"Europe/Berlin\""),
    ZONE(1, 1, "\"Europe/Berlin\"");

    final int fewest;
    final int most;
    final String example;

    Literals(int fewest, int most, String example) {
        this.fewest = fewest;
        this.most = most;
        this.example = example;
    }

    /** Returns the settings, which mean nothing if it has added an error. */
    List<Object> read(Signature function, List<Node> nodes, Problems problems) {
        Node first = nodes.get(0);
        IntervalLiterals intervals = new IntervalLiterals(function, problems);
        CalendarLiterals calendar = new CalendarLiterals(problems);
        return switch (this) {
            case ANY_INTERVAL -> List.of(intervals.any(first));
            case UP_TO_A_DAY -> List.of(intervals.upTo(1, first));
            case UP_TO_A_MONTH -> List.of(intervals.upToAMonth(first));
            case STEPS -> intervals.withStep(first, nodes.size() > 1 ? nodes.get(1) : null);
            case SPAN -> calendar.span(first, nodes.get(1), nodes.get(2));
            case ZONE -> List.of(calendar.zone(first));
        };
    }
}
