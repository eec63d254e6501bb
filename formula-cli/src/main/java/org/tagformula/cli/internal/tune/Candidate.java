package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A point of the grid, and how it did.
 *
 * @param goodNeighbours how many of its neighbours catch as many incidents with as few false alarms
 */
record Candidate(List<Double> values, Trial trial, long goodNeighbours, int neighbours) {
    private static final Comparator<Trial> BY_INCIDENTS = Comparator.<Trial, Boolean>comparing(
                    trial -> trial.fitted.isMostlyRaised())
            .thenComparingLong(trial -> -trial.fitted.caught())
            .thenComparingLong(trial -> trial.fitted.falseAlarms);

    /** Returns whether most of its neighbours are good. If not, it is quick or quiet only by a narrow margin. */
    boolean isAmongGood() {
        return neighbours == 0 || 2 * goodNeighbours > neighbours;
    }

    /** Returns the candidates, best first. */
    static List<Candidate> rank(Grid grid, Map<List<Double>, Trial> trials, Trial present, boolean byIncidents) {
        List<Candidate> candidates = new ArrayList<>();
        trials.forEach((point, trial) -> {
            List<Trial> neighbours = grid.neighbours(point).stream()
                    .map(trials::get)
                    .filter(Objects::nonNull)
                    .toList();
            long good = neighbours.stream()
                    .filter(neighbour -> BY_INCIDENTS.compare(neighbour, trial) <= 0)
                    .count();
            candidates.add(new Candidate(point, trial, good, neighbours.size()));
        });
        Comparator<Candidate> nearest = Comparator.comparingLong(each -> grid.distance(each.values));
        // Raising the threshold ends chatter too, but by missing nearly all that the alarm now tells.
        Comparator<Candidate> sameTimeRaised =
                Comparator.comparingLong(each -> Math.abs(each.trial.fitted.raised - present.fitted.raised));
        candidates.sort(
                byIncidents
                        ? Comparator.comparing(Candidate::trial, BY_INCIDENTS)
                                .thenComparing(each -> !each.isAmongGood())
                                .thenComparingLong(
                                        each -> Objects.requireNonNullElse(each.trial.fitted.medianDelay(), 0L))
                                .thenComparingLong(each -> each.neighbours - each.goodNeighbours)
                                .thenComparing(nearest)
                        : Comparator.<Candidate, Boolean>comparing(each -> !each.trial.tellsSomething())
                                .thenComparing(each -> each.trial.chatters)
                                .thenComparing(present.tellsSomething() ? sameTimeRaised : nearest)
                                .thenComparing(nearest));
        return candidates;
    }
}
