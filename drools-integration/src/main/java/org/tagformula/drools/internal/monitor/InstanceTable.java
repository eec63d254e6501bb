package org.tagformula.drools.internal.monitor;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.internal.plan.PlanEntry;

/** The instances of one entry of the plan, by device. */
final class InstanceTable {
    private final Map<String, Instance> instances = new LinkedHashMap<>();
    private Set<String> listed;
    PlanEntry entry;

    InstanceTable(PlanEntry entry) {
        this.entry = entry;
        this.listed = entry.listed().stream().map(this::key).collect(Collectors.toSet());
    }

    /** A map is no key: devices that are named by small numbers share a few hash codes. No value has an empty segment. */
    static String key(Set<String> placeholders, Map<String, String> device) {
        return placeholders.size() == 1
                ? String.valueOf(device.get(placeholders.iterator().next()))
                : placeholders.stream().map(device::get).collect(Collectors.joining("//"));
    }

    private String key(Map<String, String> device) {
        return key(placeholders(), device);
    }

    Set<String> placeholders() {
        return entry.template().placeholders();
    }

    @Nullable
    Instance get(Map<String, String> device) {
        return placeholders().equals(device.keySet()) ? instances.get(key(device)) : null;
    }

    void add(Instance instance) {
        instances.put(key(instance.device), instance);
    }

    void remove(Instance instance) {
        instances.remove(key(instance.device));
    }

    Collection<Instance> all() {
        return instances.values();
    }

    List<Instance> where(Predicate<Map<String, String>> chosen) {
        return all().stream().filter(instance -> chosen.test(instance.device)).toList();
    }

    /** Only values that name a group of devices, such as a site's, need a search. */
    List<Instance> having(Map<String, String> values) {
        return placeholders().size() > values.size() && placeholders().containsAll(values.keySet())
                ? where(device -> device.entrySet().containsAll(values.entrySet()))
                : Stream.ofNullable(get(values)).toList();
    }

    boolean lists(Map<String, String> device) {
        return placeholders().equals(device.keySet()) && listed.contains(key(device));
    }

    /** Takes an edited entry, and returns the instances that it does not list. Lists are not saved, so it asks each. */
    List<Instance> redefine(PlanEntry edited) {
        entry = edited;
        listed = edited.listed().stream().map(this::key).collect(Collectors.toSet());
        return where(device -> !lists(device));
    }

    /** Returns the tags whose first reading starts a device. */
    List<String> tagsOf(Map<String, String> device) {
        return entry.template().deviceTags().stream()
                .map(tag -> tag.fill(device))
                .toList();
    }
}
