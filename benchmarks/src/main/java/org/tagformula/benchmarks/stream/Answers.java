package org.tagformula.benchmarks.stream;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The changes that a contender gives in a recording's first seconds. */
public final class Answers implements Consumer<Alarms.Change> {
    private final List<Alarms.Change> changes = new ArrayList<>();
    private final long seconds;

    public Answers(long seconds) {
        this.seconds = seconds;
    }

    public static Answers of(StreamContender contender, Recording recording, long seconds) throws Exception {
        Answers answers = new Answers(seconds);
        try (Monitor monitor = contender.start(recording, answers)) {
            recording.play(monitor, 0, seconds);
        }
        return answers;
    }

    @Override
    public void accept(Alarms.Change change) {
        if (change.second() < seconds) {
            changes.add(change);
        }
    }

    public long count(Alarm alarm, boolean on) {
        return changes.stream()
                .filter(change -> change.alarm() == alarm && change.on() == on)
                .count();
    }

    /** Fails, naming the earliest difference, unless both have the same changes at the same seconds. */
    public void requireSameAs(Answers expected) {
        firstNotIn(expected).ifPresent(change -> {
            throw new IllegalStateException("the answers differ: unexpected " + change);
        });
        expected.firstNotIn(this).ifPresent(change -> {
            throw new IllegalStateException("the answers differ: missing " + change);
        });
    }

    private Optional<Alarms.Change> firstNotIn(Answers other) {
        Set<Alarms.Change> theirs = new HashSet<>(other.changes);
        return changes.stream()
                .filter(change -> !theirs.contains(change))
                .min(Comparator.comparingLong(Alarms.Change::second));
    }
}
