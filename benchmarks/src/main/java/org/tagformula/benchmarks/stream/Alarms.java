package org.tagformula.benchmarks.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Turns what a monitor reports into the workload's output: each second's net changes. The netting is for Esper and
 * hand-written DRL, which take an instant's timers and readings one at a time and so can flip an alarm and flip it back.
 */
public final class Alarms {
    public record Change(long second, String tag, Alarm alarm, boolean on) {}

    private record Key(String tag, Alarm alarm) {}

    private final Set<Key> raised = new HashSet<>();
    private final Map<Key, Boolean> reported = new HashMap<>();
    private final List<Key> order = new ArrayList<>();
    private final Consumer<Change> listener;

    public Alarms(Consumer<Change> listener) {
        this.listener = listener;
    }

    public void report(String tag, Alarm alarm, boolean on) {
        Key key = new Key(tag, alarm);
        if (reported.put(key, on) == null) {
            order.add(key);
        }
    }

    public void endSecond(long second) {
        for (Key key : order) {
            boolean on = Boolean.TRUE.equals(reported.remove(key));
            if (on ? raised.add(key) : raised.remove(key)) {
                listener.accept(new Change(second, key.tag(), key.alarm(), on));
            }
        }
        order.clear();
    }
}
