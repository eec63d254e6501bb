package org.tagformula.reliability.simulation;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.reliability.simulation.Definition.Kind;

/** The model of what inputs do: to the tags, to which devices run, and so to the events and the calls of rules. */
final class ModelPlant {
    private record Reading(Integer value, int stamp, int appliedAt) {}

    final List<Event.Expected> events = new ArrayList<>();

    /** The calls of rules and of the watch's listener. */
    final List<String> calls = new ArrayList<>();

    final List<ModelInstance> instances = new ArrayList<>();
    final Set<String> unsettledTags = new HashSet<>();
    int now;

    /** The conditions that a restart has brought, until they take over. */
    List<Definition> afterDowntime;

    private int settled;

    private final Predicate<String> hasWaitingReading;
    private final Map<String, Definition> definitions = new LinkedHashMap<>();
    private final Map<String, Reading> readings = new HashMap<>();
    private final List<Term.Moment> history = new ArrayList<>();
    private final Set<Device> retired = EnumSet.noneOf(Device.class);

    /** Raises come before clears, but what a command or the end of a shelf lets out may come ahead of both. */
    private boolean raisesFirst = true;

    ModelPlant(Predicate<String> hasWaitingReading) {
        this.hasWaitingReading = hasWaitingReading;
    }

    Integer value(String tag) {
        Reading reading = readings.get(tag);
        return reading == null || (tag.endsWith("/flow") && reading.appliedAt() + Device.FLOW_MAX_AGE <= now)
                ? null
                : reading.value();
    }

    boolean isRead(String tag) {
        return readings.containsKey(tag);
    }

    void read(String tag, Integer value, int stamp) {
        if (isRead(tag) && stamp < readings.get(tag).stamp()) {
            return;
        }
        readings.put(tag, new Reading(value, stamp, now));
        unsettledTags.add(tag);
        for (Definition definition : definitions.values()) {
            for (Device device : Device.fitting(definition.when().tag())) {
                if (device.fill(definition.when().tag()).equals(tag)) {
                    bringBack(device);
                    start(definition, device);
                }
            }
        }
    }

    private void bringBack(Device device) {
        List<Device> back = new ArrayList<>(
                retired.stream().filter(group -> group.includes(device)).toList());
        if (retired.removeAll(back)) {
            back.add(device);
            back.forEach(each -> definitions.values().stream()
                    .filter(definition -> asRestarted(definition).anyMatch(listing -> listing.lists(each)))
                    .forEach(definition -> start(definition, each)));
        }
    }

    /** Lists are not saved, so a downtime has those of the restart. It also raises nothing that has been removed. */
    private Stream<Definition> asRestarted(Definition definition) {
        return afterDowntime == null
                ? Stream.of(definition)
                : afterDowntime.stream().filter(next -> next.name().equals(definition.name()));
    }

    private void startDevices(Definition definition) {
        for (Device device : Device.fitting(definition.when().tag())) {
            if (retired.stream().noneMatch(group -> group.includes(device))
                    && (definition.lists(device)
                            || isRead(device.fill(definition.when().tag())))) {
                start(definition, device);
            }
        }
    }

    private void start(Definition definition, Device device) {
        if (find(definition.name(), device) == null) {
            instances.add(new ModelInstance(definition, device, history.size(), this::tell));
        }
    }

    ModelInstance find(String name, Device device) {
        for (ModelInstance instance : instances) {
            if (instance.device == device && instance.definition.name().equals(name)) {
                return instance;
            }
        }
        return null;
    }

    private void stop(Predicate<ModelInstance> chosen, Reason reason) {
        raisesFirst = false;
        instances.stream().filter(chosen).forEach(instance -> instance.stop(reason, now));
        instances.removeIf(chosen);
    }

    /** Returns which tags are the device's. Only a running line tells the session that a limit is its site's. */
    Predicate<String> retire(Device device) {
        List<ModelInstance> running = instances.stream()
                .filter(instance -> device.includes(instance.device))
                .toList();
        retired.add(device);
        running.forEach(instance -> retired.add(instance.device));
        stop(running::contains, Reason.DEVICE_RETIRED);
        Predicate<String> owned = tag -> tag.startsWith(device.folder) && !(running.isEmpty() && tag.endsWith("limit"));
        readings.keySet().removeIf(owned);
        unsettledTags.removeIf(owned);
        return owned;
    }

    /** Returns whether the condition runs for the device, or is about to. */
    boolean shelve(String condition, Device device, int from, Integer until) {
        Definition definition = definitions.get(condition);
        boolean coming = definition != null
                && hasWaitingReading.test(device.fill(definition.when().tag()));
        if (coming && until != null) {
            start(definition, device);
        }
        ModelInstance instance = find(condition, device);
        if (instance != null) {
            raisesFirst = false;
            instance.shelve(from, until);
        }
        return coming || instance != null;
    }

    /** Replaces the definitions of one kind. */
    void define(Kind kind, List<Definition> replacements) {
        definitions.values().removeIf(definition -> definition.kind() == kind);
        replacements.forEach(definition -> definitions.put(definition.name(), definition));
        stop(instance -> !definitions.containsKey(instance.definition.name()), Reason.CONDITION_REMOVED);
        stop(instance -> instance.definition.kind() == kind && isUnlistedAndSilent(instance), Reason.DEVICE_RETIRED);
        instances.stream()
                .filter(instance -> instance.definition.kind() == kind)
                .forEach(instance -> instance.redefine(definitions.get(instance.definition.name()), history.size()));
        replacements.forEach(this::startDevices);
    }

    private boolean isUnlistedAndSilent(ModelInstance instance) {
        String tag = instance.device.fill(instance.definition.when().tag());
        return !definitions.get(instance.definition.name()).lists(instance.device)
                && !isRead(tag)
                && !hasWaitingReading.test(tag);
    }

    void forgetWatch() {
        definitions.remove(Rules.WATCH.name());
        instances.removeIf(instance -> instance.definition.kind() == Kind.WATCH);
    }

    void settle() {
        Map<String, Integer> values = new HashMap<>();
        readings.keySet().forEach(tag -> values.put(tag, value(tag)));
        raisesFirst &= instances.stream().noneMatch(instance -> Objects.equals(instance.shelvedUntil, now));
        history.add(new Term.Moment(now, values));
        for (ModelInstance instance : instances) {
            if (instance.definition.kind() == Kind.CONDITION) {
                instance.removed = afterDowntime != null
                        && asRestarted(instance.definition).findAny().isEmpty();
                instance.judge(history, now);
            } else {
                calls.add(instance.call(history, now));
            }
        }
        calls.removeIf(Objects::isNull);
        unsettledTags.clear();
        raisesFirst = true;
        settled++;
    }

    private void tell(Event event, Object episode) {
        events.add(new Event.Expected(event, episode, 2 * settled + (raisesFirst && !event.isRaise() ? 1 : 0)));
    }
}
