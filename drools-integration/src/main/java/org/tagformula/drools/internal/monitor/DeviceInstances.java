package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.drools.NotificationEvent.Reason;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Which formulae and conditions run for which devices, and how an edit, a new device or a retired one changes that. */
final class DeviceInstances {
    private final Instance.Context context;
    private final Engine engine;
    private final CallFacts callFacts;
    private final RetiredDevices retired;
    private final Limits limits;
    private final Share share;
    private Map<String, InstanceTable> tables = new LinkedHashMap<>();
    private PatternIndex<InstanceTable> deviceTags = new PatternIndex<>();
    private long count;

    DeviceInstances(Instance.Context context, CallFacts callFacts, RetiredDevices retired, Limits limits, Share share) {
        this.context = context;
        this.engine = context.engine();
        this.callFacts = callFacts;
        this.retired = retired;
        this.limits = limits;
        this.share = share;
        engine.onFirstReading(tag -> deviceTags.matches(tag).forEach(match -> discover(match, Inheritance.none())));
    }

    private void discover(PatternIndex.Match<InstanceTable> match, Inheritance inheritance) {
        Map<String, String> device = match.device();
        List<RetiredDevices.Retirement> ended = retired.of(device);
        ended.forEach(retired::bringBack);
        if (!ended.isEmpty()) {
            Stream.concat(Stream.of(device), ended.stream().map(RetiredDevices.Retirement::device))
                    .forEach(back -> tables.values().stream()
                            .filter(table -> table.lists(back))
                            .forEach(table -> start(table, back, inheritance)));
        }
        start(match.item(), device, inheritance);
    }

    /** Starts the devices that earlier readings show. A tag that a retired device has left behind is forgotten. */
    private void discoverAll(Inheritance inheritance) {
        for (String tag : engine.tagsRead()) {
            for (PatternIndex.Match<InstanceTable> match : deviceTags.matches(tag)) {
                if (retired.of(match.device()).stream()
                        .anyMatch(at -> !engine.isReadAfter(tag, at.instant(), at.round()))) {
                    engine.forget(tag);
                } else {
                    discover(match, inheritance);
                }
            }
        }
    }

    boolean isOfRetiredDevice(String tag) {
        return deviceTags.matches(tag).stream()
                .anyMatch(match -> !retired.of(match.device()).isEmpty());
    }

    /** Adds an entry with no instance yet. */
    InstanceTable add(PlanEntry entry) {
        InstanceTable table = new InstanceTable(entry);
        tables.put(entry.key(), table);
        index(table);
        return table;
    }

    /** Starts a saved instance of an entry that has been added. */
    Instance resume(PlanEntry entry, Map<String, String> device, Inheritance calls) {
        InstanceTable table = Objects.requireNonNull(tables.get(entry.key()));
        if (table.get(device) != null) {
            throw new IllegalArgumentException("two records are of the same formula and device");
        }
        launch(table, device, calls);
        Instance instance = table.get(device);
        if (instance == null) {
            throw new IllegalArgumentException(
                    "it holds more than " + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES) + " or "
                            + LimitChecks.describe(limits, Limit.MAX_TAGS) + " allow");
        }
        return instance;
    }

    void watch(PlanEntry.OfWatch entry) {
        InstanceTable table = add(entry);
        if (table.placeholders().isEmpty()) {
            start(table, Map.of(), Inheritance.none());
        } else {
            discoverAll(Inheritance.none());
        }
    }

    void unwatch(String key) {
        InstanceTable table = tables.remove(key);
        if (table != null) {
            stop(table, List.copyOf(table.all()), Reason.CONDITION_REMOVED).forEach(RunningFormula::remove);
            reindex();
        }
    }

    /** Makes a plan the one that runs. Watched formulae run on. */
    void follow(Plan plan, Set<String> awaitedTags) {
        Map<String, PlanEntry> entries = PlanEntry.allOf(plan);
        tables.values().stream()
                .filter(table -> table.entry instanceof PlanEntry.OfWatch)
                .forEach(table -> entries.put(table.entry.key(), table.entry));
        Inheritance inheritance = Inheritance.from(tables.values().stream()
                .filter(table -> {
                    PlanEntry next = entries.get(table.entry.key());
                    return next == null || next.handsCallsOn(table.entry);
                })
                .flatMap(table -> table.all().stream())
                .flatMap(instance -> instance.running.stream())
                .toList());
        // The old formulae go last, so that their calls are still there to inherit.
        List<RunningFormula> outgoing = new ArrayList<>();
        tables.forEach((key, table) -> {
            PlanEntry next = entries.get(key);
            if (next == null || !next.template().placeholders().equals(table.placeholders())) {
                Reason reason = next == null ? Reason.CONDITION_REMOVED : Reason.CONDITION_CHANGED;
                outgoing.addAll(stop(table, List.copyOf(table.all()), reason));
            }
        });
        Map<String, InstanceTable> before = tables;
        tables = new LinkedHashMap<>();
        entries.forEach((key, entry) -> {
            InstanceTable table = before.computeIfAbsent(key, absent -> new InstanceTable(entry));
            tables.put(key, table);
            redefine(table, entry, inheritance, outgoing, awaitedTags);
        });
        reindex();
        discoverAll(inheritance);
        outgoing.forEach(RunningFormula::remove);
    }

    private void redefine(
            InstanceTable table,
            PlanEntry entry,
            Inheritance inheritance,
            List<RunningFormula> outgoing,
            Set<String> awaitedTags) {
        List<Instance> unlistedAndSilent = table.redefine(entry).stream()
                .filter(instance -> table.tagsOf(instance.device).stream()
                        .noneMatch(tag -> engine.isRead(tag) || awaitedTags.contains(tag)))
                .toList();
        outgoing.addAll(stop(table, unlistedAndSilent, Reason.DEVICE_RETIRED));
        List<Instance> unfit = table.where(device -> !entry.template().accepts(device) || !isOurs(entry, device));
        outgoing.addAll(stop(table, unfit, Reason.CONDITION_CHANGED));
        for (Instance instance : table.all()) {
            try {
                outgoing.addAll(instance.define(entry, inheritance));
            } catch (IllegalStateException e) {
                instance.report("it runs on unedited: " + e.getMessage());
            }
        }
        entry.listed().stream()
                .filter(device -> retired.of(device).isEmpty())
                .forEach(device -> start(table, device, inheritance));
    }

    private void reindex() {
        deviceTags = new PatternIndex<>();
        tables.values().forEach(this::index);
    }

    private void index(InstanceTable table) {
        table.entry.template().deviceTags().forEach(pattern -> deviceTags.add(pattern, table));
    }

    void start(InstanceTable table, Map<String, String> device, Inheritance inheritance) {
        if (table.get(device) == null && isOurs(table.entry, device)) {
            launch(table, device, inheritance);
        }
    }

    private boolean isOurs(PlanEntry entry, Map<String, String> device) {
        return entry instanceof PlanEntry.OfWatch || share.includes(entry.key(), device);
    }

    private void launch(InstanceTable table, Map<String, String> device, Inheritance inheritance) {
        Instance instance = table.entry instanceof PlanEntry.OfCondition
                ? new Alarm(context, table.entry, device)
                : new FormulaInstance(context, table.entry, device);
        if (!device.isEmpty() && count >= limits.get(Limit.MAX_DEVICE_INSTANCES)) {
            instance.report("it is not watched, as that would exceed "
                    + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES));
            return;
        }
        try {
            instance.define(table.entry, inheritance);
        } catch (IllegalStateException e) {
            instance.report("it is not watched: " + e.getMessage());
            return;
        }
        table.add(instance);
        count += device.isEmpty() ? 0 : 1;
        callFacts.add(instance);
    }

    /** Stops some of a table's instances, and returns their formulae for the caller to remove. */
    private List<RunningFormula> stop(InstanceTable table, List<Instance> chosen, Reason reason) {
        List<RunningFormula> outgoing = new ArrayList<>();
        for (Instance instance : chosen) {
            table.remove(instance);
            instance.stop(reason);
            instance.stopped = true;
            context.records().stopped(instance);
            callFacts.remove(instance);
            count -= instance.device.isEmpty() ? 0 : 1;
            outgoing.addAll(instance.running);
        }
        return outgoing;
    }

    /** Stops every instance whose device has these values, and forgets its tags. Returns which tags are the device's. */
    Predicate<String> retire(Map<String, String> values) {
        Set<String> tags = new TreeSet<>();
        Set<String> folders = new HashSet<>();
        retired.add(values, engine.now(), engine.round());
        for (InstanceTable table : tables.values()) {
            List<TagPattern> patterns = table.entry.formulae().stream()
                    .flatMap(formula -> formula.patterns().values().stream())
                    .filter(pattern -> pattern.placeholders().containsAll(values.keySet()))
                    .toList();
            List<Instance> chosen = table.having(values);
            for (Instance instance : chosen) {
                retired.add(instance.device, engine.now(), engine.round());
                for (TagPattern pattern : patterns) {
                    tags.add(pattern.fill(instance.device));
                    Optional.ofNullable(pattern.folder(instance.device, values.keySet()))
                            .ifPresent(folders::add);
                }
            }
            stop(table, chosen, Reason.DEVICE_RETIRED).forEach(RunningFormula::remove);
        }
        RetiredFolders inside = new RetiredFolders(values, folders, tables.values(), engine::tagsReadUnder);
        tags.addAll(inside.tags());
        tags.forEach(engine::forget);
        String value = values.values().iterator().next();
        return tag -> tag.contains(value)
                && (tags.contains(tag)
                        || inside.holds(tag)
                        || deviceTags.matches(tag).stream()
                                .anyMatch(match -> match.device().entrySet().containsAll(values.entrySet())));
    }

    @Nullable
    InstanceTable ofCondition(String name) {
        return tables.get(PlanEntry.CONDITION + name);
    }

    Stream<Instance> all() {
        return tables.values().stream().flatMap(table -> table.all().stream());
    }
}
