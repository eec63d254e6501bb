package org.tagformula.cli.internal.tune;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.replay.Episode;

/** What one variant did in one part of the history. An episode or an incident belongs to the part in which it starts. */
final class Score {
    final List<Incident> own;
    long episodes;
    long falseAlarms;
    long raised;

    private final long from;
    private final long to;
    private final List<Incident> all;
    private final Map<Incident, Long> delays = new HashMap<>();
    private final Map<Map<String, String>, Long> raisedInVain = new HashMap<>();

    Score(long from, long to, List<Incident> incidents, List<Incident> own) {
        this.from = from;
        this.to = to;
        this.all = incidents;
        this.own = own;
    }

    /** Takes an episode that reaches into this part, and counts it if it also starts here. */
    void add(Episode episode, boolean startsHere) {
        long start = Math.max(from, episode.from());
        long end = Math.min(to, episode.to());
        // An episode is over at the instant of its clear.
        long last = episode.open() || episode.to() > to ? end : Math.max(episode.from(), end - 1);
        long inVain = end - start;
        // Incidents come in order, and the time that two of them share counts once.
        long excusedTo = start;
        boolean overlaps = false;
        for (Incident incident : all) {
            if (start <= incident.end() && last >= incident.start() && incident.concerns(episode.device())) {
                overlaps = true;
                long excusedFrom = Math.max(excusedTo, incident.start());
                excusedTo = Math.max(excusedFrom, Math.min(end, incident.end()));
                inVain -= excusedTo - excusedFrom;
                delays.merge(incident, Math.max(0, episode.from() - incident.start()), Math::min);
            }
        }
        raised += end - start;
        raisedInVain.merge(episode.device(), inVain, Long::sum);
        if (startsHere) {
            episodes++;
            falseAlarms += overlaps ? 0 : 1;
        }
    }

    boolean catches(Incident incident) {
        return delays.containsKey(incident);
    }

    long caught() {
        return own.stream().filter(this::catches).count();
    }

    /** Returns the median time from an incident's start to its alarm, or null if none was caught. */
    @Nullable
    Long medianDelay() {
        List<Long> sorted =
                own.stream().filter(this::catches).map(delays::get).sorted().toList();
        return sorted.isEmpty() ? null : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** Returns whether a device was raised outside incidents for over half of the time, which catches anything. */
    boolean isMostlyRaised() {
        return raisedInVain.values().stream().anyMatch(time -> time > (to - from) / 2);
    }
}
