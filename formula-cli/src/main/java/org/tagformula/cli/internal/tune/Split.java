package org.tagformula.cli.internal.tune;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** A history's time and incidents, divided into the part that is fitted and a last part that is held back. */
final class Split {
    final long start;
    final long cut;
    final long end;
    final List<Incident> incidents;

    private final Map<Boolean, List<Incident>> byHeldBack;

    Split(long start, long cut, long end, List<Incident> incidents) {
        this.start = start;
        this.cut = cut;
        this.end = end;
        this.incidents = incidents;
        byHeldBack = incidents.stream().collect(Collectors.partitioningBy(incident -> incident.start() > cut));
    }

    boolean holdsBack() {
        return cut < end;
    }

    boolean hasIncidents() {
        return !incidents.isEmpty();
    }

    Score newFitted() {
        return new Score(start, cut, incidents, Objects.requireNonNull(byHeldBack.get(false)));
    }

    Score newHeldBack() {
        return new Score(cut, end, incidents, Objects.requireNonNull(byHeldBack.get(true)));
    }
}
