package org.tagformula.reliability.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tagformula.drools.NotificationEvent;

/** What a listener or a subscriber has heard, through all restarts, and the checks on that. */
final class Reader {
    private record Heard(Event event, String notificationId, int run) {}

    private final String name;
    private final Map<String, Heard> byEventId = new LinkedHashMap<>();
    private final List<String> wrongRepeats = new ArrayList<>();
    private int run;

    Reader(String name) {
        this.name = name;
    }

    /** Stops listening to a session, whose threads may outlive it for a moment. */
    synchronized void endRun(int ended) {
        run = ended + 1;
    }

    synchronized void hear(int from, NotificationEvent event) {
        if (from == run) {
            Heard heard = new Heard(Event.of(event), event.notificationId(), run);
            Heard before = byEventId.put(event.eventId(), heard);
            if (before != null && (before.run() == run || !before.event().equals(heard.event()))) {
                wrongRepeats.add(before + " and " + heard);
            }
            notifyAll();
        }
    }

    synchronized int count() {
        return byEventId.size();
    }

    synchronized void awaitCount(int count) throws InterruptedException {
        while (count() < count) {
            wait();
        }
    }

    synchronized List<Event> events() {
        return byEventId.values().stream().map(Heard::event).toList();
    }

    /** Checks that each alarm's raises and clears take turns, and returns the notifications that are left raised. */
    synchronized Collection<String> checkPairs() {
        assertThat(wrongRepeats).as("the ids that %s heard twice", name).isEmpty();
        Map<String, String> raised = new HashMap<>();
        for (Heard heard : byEventId.values()) {
            Event event = heard.event();
            String alarm = event.condition() + event.device();
            String open = event.isRaise() ? raised.put(alarm, heard.notificationId()) : raised.remove(alarm);
            if (open == null ? !event.isRaise() : !open.equals(heard.notificationId())) {
                throw new AssertionError(name + " heard " + event + " out of turn, in " + events());
            }
        }
        return raised.values();
    }

    /** Checks that it has heard only expected events, and in their order. */
    synchronized void checkOrder(List<Event.Expected> expected) {
        List<Event.Expected> left = new ArrayList<>(expected);
        left.sort(Comparator.comparingInt(Event.Expected::rank));
        for (Event event : events()) {
            Event.Expected match = left.stream()
                    .filter(each -> each.event().equals(event))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError(name + " heard " + event + ", which is wrong or late."
                            + "\nheard:    " + events()
                            + "\nexpected: "
                            + expected.stream().map(Event.Expected::event).toList()));
            left.remove(match);
            left.removeIf(each -> each.rank() < match.rank());
        }
    }

    /** Checks that it has heard each episode whole or not at all, and returns those that it has not heard. */
    synchronized List<List<Event>> checkEpisodes(List<Event.Expected> expected) {
        List<List<Event>> lost = episodes(expected, Event.Expected::episode, Event.Expected::event);
        for (List<Event> episode : episodes(byEventId.values(), Heard::notificationId, Heard::event)) {
            if (!lost.remove(episode)) {
                throw new AssertionError(name + " heard only part of an episode: " + episode);
            }
        }
        return lost;
    }

    private static <T> List<List<Event>> episodes(
            Collection<T> all, Function<T, Object> episode, Function<T, Event> event) {
        return new ArrayList<>(all.stream()
                .collect(Collectors.groupingBy(
                        episode, LinkedHashMap::new, Collectors.mapping(event, Collectors.toList())))
                .values());
    }

    @Override
    public String toString() {
        return name;
    }
}
