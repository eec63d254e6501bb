package org.tagformula.core.internal.program;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Intervals;
import org.tagformula.core.internal.syntax.Node;
import org.tagformula.core.internal.syntax.Problems;

/** Reads a call's interval and its step, as milliseconds. */
record IntervalLiterals(Signature function, Problems problems) {
    static final long ONE_DAY = Duration.ofDays(1).toMillis();

    private static final int MOST_DAYS = 31;
    private static final int MOST_STEPS = 10_000;
    private static final int MOST_STEPS_BY_DEFAULT = 60;

    long any(Node node) {
        return millis(node, "interval");
    }

    long upTo(int days, Node node) {
        long interval = any(node);
        if (interval > days * ONE_DAY) {
            String most = days == 1 ? "one day" : days + " days";
            error(node, "the interval of " + function + " is at most " + most, "write " + days + "d or less");
        }
        return interval;
    }

    long upToAMonth(Node node) {
        return upTo(MOST_DAYS, node);
    }

    List<Object> withStep(Node intervalNode, @Nullable Node stepNode) {
        long interval = upToAMonth(intervalNode);
        long step = stepNode == null ? 0 : millis(stepNode, "step");
        if (interval == 0) {
            if (intervalNode.value instanceof Duration) {
                error(intervalNode, "the interval must be more than 0", "for the present value, leave the call out");
            }
            return List.of(interval, step);
        }
        if (stepNode == null || !(stepNode.value instanceof Duration)) {
            return List.of(interval, shortestStep(interval, MOST_STEPS_BY_DEFAULT));
        }
        if (step == 0 || interval % step != 0) {
            String usual = spell(shortestStep(interval, MOST_STEPS_BY_DEFAULT));
            error(stepNode, "the step must divide the interval", "leave it out for steps of " + usual);
        } else if (interval / step > MOST_STEPS) {
            String shortest = spell(shortestStep(interval, MOST_STEPS));
            error(stepNode, "an interval has at most 10,000 steps", "the shortest step for this one is " + shortest);
        }
        return List.of(interval, step);
    }

    private static long shortestStep(long interval, int mostSteps) {
        int steps = mostSteps;
        while (interval % steps != 0) {
            steps--;
        }
        return interval / steps;
    }

    static String spell(long millis) {
        return Intervals.format(Duration.ofMillis(millis));
    }

    private long millis(Node node, String what) {
        if (node.value instanceof Duration interval) {
            return interval.toMillis();
        }
        if (node.value instanceof Double) {
            String number = problems.excerpt(node.start, node.end);
            error(node, "the " + what + " needs a unit", "attach ms, s, m, h or d, as in " + number + "s");
        } else if (node.kind != Node.Kind.INVALID) {
            error(
                    node,
                    "the " + what + " must be a literal",
                    "write one number with its unit, and no quotes, as in 10m");
        }
        return 0;
    }

    private void error(Node node, String message, String fix) {
        problems.error(node.start, node.end, message, fix);
    }
}
