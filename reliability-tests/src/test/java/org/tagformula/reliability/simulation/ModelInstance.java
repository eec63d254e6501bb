package org.tagformula.reliability.simulation;

import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.tagformula.drools.NotificationEvent.Reason;

/** The model of one definition running for one device. */
final class ModelInstance {
    static final class Episode {
        final int raisedAt;
        boolean acknowledged;
        boolean told;

        Episode(int raisedAt) {
            this.raisedAt = raisedAt;
        }
    }

    final Device device;
    Definition definition;
    Episode episode;
    Integer shelvedUntil;

    /** A condition that was removed during a downtime raises nothing in it. */
    boolean removed;

    private final BiConsumer<Event, Episode> readers;
    private int firstMoment;
    private int shelvedFrom;
    private boolean edited;
    private boolean raiseOwed;
    private Runnable clearOwed;
    private String result = "none";

    ModelInstance(Definition definition, Device device, int firstMoment, BiConsumer<Event, Episode> readers) {
        this.definition = definition;
        this.device = device;
        this.firstMoment = firstMoment;
        this.readers = readers;
    }

    void redefine(Definition next, int moment) {
        if (!next.when().equals(definition.when())) {
            firstMoment = moment;
            result = "none";
        }
        edited = !next.when().equals(definition.when()) || !Objects.equals(next.clearWhen(), definition.clearWhen());
        definition = next;
    }

    boolean holds() {
        return result.equals("true");
    }

    /** Returns what a rule or a watch is called with at the end of a history, or null if it is not called. */
    String call(List<Term.Moment> history, int now) {
        String before = result;
        result = String.valueOf(definition.when().value(history.subList(firstMoment, history.size()), device));
        boolean called = !result.equals(before) && (holds() || definition.kind() == Definition.Kind.WATCH);
        return called ? definition.name() + " " + device + " " + result + " at " + now : null;
    }

    /** Raises or clears a condition at the end of a history. */
    void judge(List<Term.Moment> history, int now) {
        List<Term.Moment> seen = history.subList(firstMoment, history.size());
        if (Objects.equals(shelvedUntil, now)) {
            shelve(now, null);
        }
        if (definition.when().holds(seen, device)) {
            if (episode == null && !removed) {
                episode = new Episode(now);
                raiseOwed = true;
            }
        } else if (episode != null && hasRecovered(seen)) {
            clear(edited ? Reason.CONDITION_CHANGED : Reason.RECOVERED, now);
        }
        edited = false;
        if (shelvedUntil == null || now < shelvedFrom) {
            tell(now);
        }
    }

    private boolean hasRecovered(List<Term.Moment> seen) {
        return definition.clearWhen() == null
                ? definition.when().isKnownFalse(seen, device)
                : definition.clearWhen().holds(seen, device);
    }

    void shelve(int from, Integer until) {
        shelvedFrom = shelvedUntil == null ? from : shelvedFrom;
        raiseOwed |= until == null && shelvedUntil != null;
        shelvedUntil = until;
    }

    void stop(Reason reason, int now) {
        clear(reason, now);
        tell(now);
    }

    private void clear(Reason reason, int now) {
        Episode ended = episode;
        if (ended != null && ended.told) {
            clearOwed = () -> readers.accept(new Event(definition.name(), device, now, ended.raisedAt, reason), ended);
        }
        episode = null;
    }

    private void tell(int now) {
        if (clearOwed != null) {
            clearOwed.run();
        }
        if (raiseOwed && episode != null) {
            episode.told = true;
            readers.accept(new Event(definition.name(), device, now, episode.raisedAt, null), episode);
        }
        clearOwed = null;
        raiseOwed = false;
    }
}
