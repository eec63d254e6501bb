package org.tagformula.reliability.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;

/** Holds a session, and what its application has noted, against the model. */
final class Checks {
    private final Setup setup;
    private final Notes notes;
    private final ModelPlant model;

    /** The events that had to wait for a failing store, which even a sound reader may lose. */
    private final Set<Event> ofOutages = new HashSet<>();

    private Integer outageBegan;
    private Integer failureSeen;
    private int eventsBeforeOutage;
    private int callsChecked;
    private long dropped;

    Checks(Setup setup, Notes notes, ModelPlant model) {
        this.setup = setup;
        this.notes = notes;
        this.model = model;
    }

    boolean isInOutage() {
        return outageBegan != null;
    }

    void beginOutage(int clock) {
        outageBegan = clock;
        eventsBeforeOutage = model.events.size();
    }

    void endOutage() {
        model.events.stream().skip(eventsBeforeOutage).forEach(expected -> ofOutages.add(expected.event()));
        outageBegan = null;
        failureSeen = null;
    }

    /** Call it once for each session. */
    void countDrops(FormulaSession session) {
        dropped += session.stats().droppedEvents();
    }

    void afterFiring(FormulaSession session, int clock) {
        checkFaults();
        if (!setup.racing()) {
            checkCalls();
            checkState(session);
            checkPromptness(session, clock);
        }
    }

    private void checkFaults() {
        if (!notes.surprises.isEmpty()) {
            throw new AssertionError("an unplanned fault: " + notes.surprises.get(0), notes.surprises.get(0));
        }
    }

    private void checkCalls() {
        same(
                "the calls of rules and the watch",
                notes.calls.stream().skip(callsChecked),
                model.calls.stream().skip(callsChecked));
        callsChecked = model.calls.size();
    }

    private void checkState(FormulaSession session) {
        for (String tag : Device.TAGS) {
            Integer value = session.value(tag) instanceof Double number ? number.intValue() : null;
            if (!Objects.equals(value, model.value(tag))) {
                throw new AssertionError(tag + " is " + value + ", and should be " + model.value(tag));
            }
        }
        same(
                "the notifications",
                session.notifications().stream()
                        .map(raised -> describe(
                                raised.getCondition(),
                                Device.of(raised.getDevice()),
                                Minutes.of(raised.getRaisedAt()),
                                raised.isAcknowledged(),
                                raised.isShelved())),
                model.instances.stream()
                        .filter(instance -> instance.episode != null)
                        .map(instance -> describe(
                                instance.definition.name(),
                                instance.device,
                                instance.episode.raisedAt,
                                instance.episode.acknowledged,
                                instance.shelvedUntil != null)));
    }

    private static String describe(String condition, Device device, int since, boolean acknowledged, boolean shelved) {
        return condition + " " + device + " since " + since + (acknowledged ? " acknowledged" : "")
                + (shelved ? " shelved" : "");
    }

    private static void same(String what, Stream<String> actual, Stream<String> expected) {
        List<String> got = actual.sorted().toList();
        List<String> wanted = expected.sorted().toList();
        if (!got.equals(wanted)) {
            assertThat(got).as(what).containsExactlyInAnyOrderElementsOf(wanted);
        }
    }

    /** Listeners know of every event once a firing returns, but nobody is told of one that waits for the store. */
    private void checkPromptness(FormulaSession session, int clock) {
        if (isInOutage() && failureSeen == null && session.stats().storeFailure() != null) {
            failureSeen = clock;
        }
        if (isInOutage() && !mayTellUnsaved(outageBegan, clock)) {
            for (Reader reader : notes.readers) {
                assertThat(reader.count())
                        .as("the events told to %s in an outage", reader)
                        .isLessThanOrEqualTo(eventsBeforeOutage);
            }
        } else if ((!isInOutage() || mayTellUnsaved(failureSeen, clock))
                && !notes.dropReported
                && notes.listener.count() != model.events.size()) {
            same(
                    "the listener's events",
                    notes.listener.events().stream().map(Event::toString),
                    model.events.stream().map(expected -> expected.event().toString()));
        }
    }

    private boolean mayTellUnsaved(Integer failingSince, int clock) {
        return setup.tellsUnsaved() && failingSince != null && clock >= failingSince + Setup.TELL_UNSAVED_AFTER;
    }

    /** Call it when all that can be delivered has been. */
    void atEnd(FormulaSession session, boolean flakyStaysDown) {
        assertThat(notes.dropReported || dropped == 0)
                .as("whether the drops were reported")
                .isTrue();
        List<String> raised =
                session.notifications().stream().map(Notification::getId).toList();
        for (Reader reader : setup.subscribers() ? notes.readers : List.of(notes.listener)) {
            List<String> open = new ArrayList<>(reader.checkPairs());
            if (!setup.racing()) {
                reader.checkOrder(model.events);
            }
            if (reader != notes.flaky || !flakyStaysDown) {
                checkLosses(reader);
                same("what " + reader + " takes for raised", open.stream(), raised.stream());
            }
        }
    }

    private void checkLosses(Reader reader) {
        if (setup.racing()) {
            assertThat(reader.events()).as("the events of %s", reader).isEqualTo(notes.listener.events());
            return;
        }
        List<List<Event>> lost = reader.checkEpisodes(model.events);
        boolean hasFailed = reader == notes.flaky && notes.flakyHasFailed;
        assertThat(lost)
                .as("the episodes that %s never heard", reader)
                .allMatch(episode -> setup.tight() && (hasFailed || ofOutages.contains(episode.get(0))), "droppable");
        assertThat(lost.stream().mapToLong(List::size).sum())
                .as("the events that %s lost", reader)
                .isLessThanOrEqualTo(dropped);
    }

    void afterClosing() {
        checkFaults();
        if (!setup.racing()) {
            checkCalls();
        }
        // A listener on a thread of the plugin's may still be at work.
        if (setup.saving() != Setup.Saving.IN_BACKGROUND && !setup.racing()) {
            assertThat(notes.unreported)
                    .as("the failures that were not reported")
                    .hasValue(0);
        }
    }
}
