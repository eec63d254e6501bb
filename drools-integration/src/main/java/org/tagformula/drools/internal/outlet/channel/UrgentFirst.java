package org.tagformula.drools.internal.outlet.channel;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;

/**
 * Waiting events, most severe first and then oldest first. Reminders come last, or they could keep a slow channel
 * from ever telling news. One that overtakes others takes along the earlier ones of its
 * condition and device, so that nobody's last word of an alarm is an old one. It is not safe for threads.
 */
public final class UrgentFirst<T extends UrgentFirst.Waiting> {
    /** An event that waits. Each is added with a higher number than the last. */
    public interface Waiting {
        long number();

        Severity severity();

        boolean isReminder();

        /** Returns what {@link #alarmOf} gives for it. */
        String alarm();
    }

    private record Lane(boolean reminders, Severity severity) {
        static Lane of(Waiting event) {
            return new Lane(event.isReminder(), event.severity());
        }
    }

    private final NavigableMap<Lane, NavigableMap<Long, T>> lanes = new TreeMap<>(
            Comparator.comparing(Lane::reminders).thenComparing(Lane::severity, Comparator.reverseOrder()));
    private final Map<String, NavigableMap<Long, T>> byAlarm = new HashMap<>();

    /** Names an event's condition and device. */
    public static String alarmOf(NotificationEvent event) {
        StringJoiner name = new StringJoiner("//").add(event.condition());
        event.device().values().forEach(name::add);
        return name.toString();
    }

    public void add(T event) {
        lanes.computeIfAbsent(Lane.of(event), none -> new TreeMap<>()).put(event.number(), event);
        byAlarm.computeIfAbsent(event.alarm(), none -> new TreeMap<>()).put(event.number(), event);
    }

    /** Returns whether it was there. */
    public boolean remove(T event) {
        lanes.computeIfPresent(Lane.of(event), (same, events) -> without(events, event));
        boolean found = ofAlarm(event.alarm()).containsKey(event.number());
        byAlarm.computeIfPresent(event.alarm(), (same, events) -> without(events, event));
        return found;
    }

    private @Nullable NavigableMap<Long, T> without(NavigableMap<Long, T> events, T event) {
        events.remove(event.number());
        return events.isEmpty() ? null : events;
    }

    /** Returns one condition's and device's events by number. */
    public NavigableMap<Long, T> ofAlarm(String alarm) {
        return Objects.requireNonNullElseGet(byAlarm.get(alarm), TreeMap::new);
    }

    public int size() {
        return lanes.values().stream().mapToInt(Map::size).sum();
    }

    /** Returns how many are as urgent as one event. */
    public int sizeOfLane(T event) {
        Map<Long, T> lane = lanes.get(Lane.of(event));
        return lane == null ? 0 : lane.size();
    }

    /** Returns the severity of the most severe event with a number below a bound, or null if there is none. */
    public @Nullable Severity mostSevere(long below) {
        return lanes.entrySet().stream()
                .filter(events -> events.getValue().firstKey() < below)
                .map(events -> events.getKey().severity())
                .max(Comparator.naturalOrder())
                .orElse(null);
    }

    /** Returns the next events to deliver, of those with a number below a bound. They stay until they are removed. */
    public List<T> next(int most, long below) {
        Set<T> chosen = new LinkedHashSet<>();
        Map<String, Long> chosenUpTo = new HashMap<>();
        for (NavigableMap<Long, T> events : lanes.values()) {
            for (T urgent : events.headMap(below).values()) {
                long from = chosenUpTo.getOrDefault(urgent.alarm(), Long.MIN_VALUE);
                long to = chosenUpTo.merge(urgent.alarm(), urgent.number(), Math::max);
                for (T event :
                        ofAlarm(urgent.alarm()).subMap(from, false, to, true).values()) {
                    if (chosen.add(event) && chosen.size() >= most) {
                        return List.copyOf(chosen);
                    }
                }
            }
        }
        return List.copyOf(chosen);
    }

    /** Returns the events from one number up to another, least urgent first and then oldest first. */
    public Stream<T> leastUrgentFirst(long from, long end) {
        return lanes.descendingMap().values().stream().flatMap(events -> events.subMap(from, end).values().stream());
    }
}
