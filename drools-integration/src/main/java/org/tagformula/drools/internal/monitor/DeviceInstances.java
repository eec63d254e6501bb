package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Which formulae and conditions run for which devices, and how an edit, a new device or a retired one changes that. */
final class DeviceInstances {
    private final Instance.Context context;
    private final Engine engine;
    private final ComputedInstances computed;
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
        this.computed = context.computed();
        this.callFacts = callFacts;
        this.retired = retired;
        this.limits = limits;
        this.share = share;
        engine.onFirstReading(tag -> {
            computed.definitions.startedBy(tag).forEach(started -> startComputed(started, Inheritance.none(), 0));
            devicesOf(tag).forEach(match -> discover(match, Inheritance.none()));
        });
    }

    /** Returns the devices that a tag's first reading shows, by itself or through the computed tags that it starts. */
    private Stream<PatternIndex.Match<InstanceTable>> devicesOf(String tag) {
        return Stream.concat(Stream.of(tag), computed.definitions.startedBy(tag).stream())
                .flatMap(name -> deviceTags.matches(name).stream());
    }

    /** Returns the tags whose first reading starts a device. */
    List<String> startingTags(InstanceTable table, Map<String, String> device) {
        return table.tagsOf(device).stream()
                .flatMap(tag -> computed.definitions.startingTags(tag).stream())
                .toList();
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
                if (isRetiredSince(tag, match.device())) {
                    engine.forget(tag);
                } else {
                    discover(match, inheritance);
                }
            }
            for (String started : engine.isRead(tag) ? computed.definitions.startedBy(tag) : Set.<String>of()) {
                startComputed(started, inheritance, 0);
                for (PatternIndex.Match<InstanceTable> match : deviceTags.matches(started)) {
                    if (isRetiredSince(tag, match.device())) {
                        engine.awaitReading(tag);
                    } else {
                        discover(match, inheritance);
                    }
                }
            }
        }
    }

    private boolean isRetiredSince(String tag, Map<String, String> device) {
        return retired.of(device).stream().anyMatch(at -> !engine.isReadAfter(tag, at.instant(), at.round()));
    }

    boolean isOfRetiredDevice(String tag) {
        return devicesOf(tag).anyMatch(match -> !retired.of(match.device()).isEmpty());
    }

    /** Adds an entry with no instance yet. */
    InstanceTable add(PlanEntry entry) {
        InstanceTable table = new InstanceTable(entry);
        tables.put(entry.key(), table);
        index(table);
        if (entry instanceof PlanEntry.OfTag tag) {
            computed.definitions.put(tag.definition());
        }
        return table;
    }

    /** Starts a saved instance of an entry that has been added. */
    Instance resume(PlanEntry entry, Map<String, String> device, Inheritance calls) {
        InstanceTable table = tableOf(entry);
        if (table.get(device) != null) {
            throw new IllegalArgumentException("two records are of the same formula and device");
        }
        Instance instance = launch(table, device, calls);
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
            reviewComputed(List.copyOf(computed.running.keySet()));
        }
    }

    /** Makes a plan the one that runs. Watched formulae run on. */
    void follow(Plan plan, Set<String> awaitedTags) {
        Map<String, PlanEntry> entries = PlanEntry.allOf(plan);
        tables.values().stream()
                .filter(table -> table.entry instanceof PlanEntry.OfWatch)
                .forEach(table -> entries.put(table.entry.key(), table.entry));
        // The old formulae go last, so that their calls are still there to inherit.
        List<RunningFormula> outgoing =
                redefineComputed(plan.conditions().tags().computed());
        Stream<RunningFormula> edited = tables.values().stream()
                .filter(table -> {
                    PlanEntry next = entries.get(table.entry.key());
                    return next == null || next.handsCallsOn(table.entry);
                })
                .flatMap(table -> table.all().stream())
                .flatMap(instance -> instance.running.stream());
        Inheritance inheritance =
                Inheritance.from(Stream.concat(outgoing.stream(), edited).toList());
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
        if (computed.areDefined()) {
            all().toList().forEach(instance -> startInputs(instance, inheritance, 0));
        }
        discoverAll(inheritance);
        outgoing.forEach(RunningFormula::remove);
        reviewComputed(List.copyOf(computed.running.keySet()));
    }

    private List<RunningFormula> redefineComputed(ComputedTags edited) {
        ComputedTags before = computed.definitions;
        List<RunningFormula> outgoing = new ArrayList<>();
        computed.redefine(edited).forEach(instance -> outgoing.addAll(stopComputed(instance)));
        all().forEach(instance -> {
            if (instance instanceof Alarm alarm) {
                alarm.tagsEdited(tag -> !before.agreeOn(tag, edited));
            }
        });
        return outgoing;
    }

    private void redefine(
            InstanceTable table,
            PlanEntry entry,
            Inheritance inheritance,
            List<RunningFormula> outgoing,
            Set<String> awaitedTags) {
        List<Instance> unlistedAndSilent = table.redefine(entry).stream()
                .filter(instance -> !(instance instanceof ComputedInstance)
                        && startingTags(table, instance.device).stream()
                                .noneMatch(tag -> engine.isRead(tag) || awaitedTags.contains(tag)))
                .toList();
        outgoing.addAll(stop(table, unlistedAndSilent, Reason.DEVICE_RETIRED));
        outgoing.addAll(stop(table, table.where(device -> !isOurs(entry, device)), Reason.CONDITION_CHANGED));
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
        if (!(table.entry instanceof PlanEntry.OfTag)) {
            table.entry.template().deviceTags().forEach(pattern -> deviceTags.add(pattern, table));
        }
    }

    void start(InstanceTable table, Map<String, String> device, Inheritance inheritance) {
        if (table.get(device) == null && isOurs(table.entry, device)) {
            startInputs(launch(table, device, inheritance), inheritance, 0);
        }
    }

    private void startInputs(@Nullable Instance reader, Inheritance inheritance, int depth) {
        if (reader != null && depth > ComputedTags.LONGEST_CHAIN) {
            reader.report("more than " + ComputedTags.LONGEST_CHAIN + " computed tags depend on each other");
        } else if (reader != null && computed.areDefined()) {
            reader.tags().forEach(tag -> startComputed(tag, inheritance, depth));
        }
    }

    /** Starts a tag's formula, if it has one that does not run yet. */
    private void startComputed(String tag, Inheritance inheritance, int depth) {
        ComputedTags.Bound bound = computed.running.containsKey(tag) ? null : computed.definitions.find(tag);
        if (bound != null) {
            InstanceTable table = tableOf(new PlanEntry.OfTag(bound.definition()));
            startInputs(launch(table, bound.device(), inheritance), inheritance, depth + 1);
        }
    }

    private List<RunningFormula> stopComputed(ComputedInstance instance) {
        return stop(tableOf(instance.entry), List.of(instance), Reason.CONDITION_REMOVED);
    }

    /** Stops those of some tags that are computed for nothing, and what only they needed, and starts those that are needed. */
    private void reviewComputed(Collection<String> tags) {
        for (String tag : tags) {
            ComputedInstance instance = computed.running.get(tag);
            if (instance != null && !computed.isWanted(tag)) {
                stopComputed(instance).forEach(RunningFormula::remove);
                reviewComputed(instance.tags());
            } else if (instance == null && engine.hasReaders(tag)) {
                startComputed(tag, Inheritance.none(), 0);
            }
        }
    }

    private InstanceTable tableOf(PlanEntry entry) {
        return Objects.requireNonNull(tables.get(entry.key()));
    }

    private boolean isOurs(PlanEntry entry, Map<String, String> device) {
        return entry instanceof PlanEntry.OfWatch
                || entry instanceof PlanEntry.OfTag
                || share.includes(entry.key(), device);
    }

    private @Nullable Instance launch(InstanceTable table, Map<String, String> device, Inheritance inheritance) {
        Instance instance = Instance.of(context, table.entry, device);
        if (!device.isEmpty() && count >= limits.get(Limit.MAX_DEVICE_INSTANCES)) {
            instance.report("it is not watched, as that would exceed "
                    + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES));
            return null;
        }
        try {
            instance.define(table.entry, inheritance);
        } catch (IllegalStateException e) {
            instance.report("it is not watched: " + e.getMessage());
            return null;
        }
        table.add(instance);
        count += device.isEmpty() ? 0 : 1;
        callFacts.add(instance);
        return instance;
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
        Set<String> toReview = new LinkedHashSet<>();
        retired.add(values, engine.now(), engine.round());
        for (InstanceTable table : tables.values()) {
            List<TagPattern> patterns = table.entry.formulae().stream()
                    .flatMap(formula -> formula.patterns().values().stream())
                    .filter(pattern -> pattern.placeholders().containsAll(values.keySet()))
                    .toList();
            List<Instance> chosen = table.having(values);
            for (Instance instance : chosen) {
                retired.add(instance.device, engine.now(), engine.round());
                toReview.addAll(instance.tags());
                if (instance instanceof ComputedInstance own) {
                    toReview.add(own.tag);
                }
                for (TagPattern pattern : patterns) {
                    tags.add(pattern.fill(instance.device));
                    Optional.ofNullable(pattern.folder(instance.device, values.keySet()))
                            .ifPresent(folders::add);
                }
            }
            stop(table, chosen, Reason.DEVICE_RETIRED).forEach(RunningFormula::remove);
        }
        folders.forEach(folder -> tags.addAll(engine.tagsReadUnder(folder)));
        for (String tag : List.copyOf(tags)) {
            tags.addAll(computed.definitions.from(
                    tag,
                    bound ->
                            bound.device().values().containsAll(values.values()) ? bound.startingInputs() : List.of()));
            // Any other input may be another device's too, so it keeps its value.
            computed.definitions.startingTags(tag).forEach(engine::awaitReading);
        }
        tags.forEach(engine::forget);
        tags.forEach(tag -> toReview.addAll(computed.definitions.startedBy(tag)));
        reviewComputed(toReview);
        String value = values.values().iterator().next();
        return tag -> tag.contains(value)
                && (tags.contains(tag)
                        || folders.stream().anyMatch(tag::startsWith)
                        || devicesOf(tag)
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
