package org.tagformula.drools.internal.monitor;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limits;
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
    private final Engine engine;
    private final InstanceTables tables;
    private final ComputedInstances computed;
    private final RetiredDevices retired;
    private final Share share;
    private DeviceTags deviceTags;

    DeviceInstances(Instance.Context context, CallFacts callFacts, RetiredDevices retired, Limits limits, Share share) {
        this.engine = context.engine();
        this.tables = new InstanceTables(context, callFacts, limits);
        this.computed = new ComputedInstances(context, tables);
        this.retired = retired;
        this.share = share;
        this.deviceTags = new DeviceTags(computed.definitions(), List.of());
        engine.onFirstReading(tag -> {
            deviceTags.reading(tag).forEach(match -> discover(match, Inheritance.none()));
            followComputed(tag, Inheritance.none(), match -> discover(match, Inheritance.none()));
        });
    }

    /** Hands on the devices that a tag shows through computed tags, and starts those. A retired one needs a tag of its own, if it has any. */
    private void followComputed(
            String tag, Inheritance inheritance, Consumer<PatternIndex.Match<InstanceTable>> found) {
        if (!computed.definitions().all().isEmpty()) {
            deviceTags
                    .computingFrom(tag)
                    .filter(match -> retired.of(match.device()).isEmpty()
                            || deviceTags.isOwn(tag, match.item(), match.device())
                            || !deviceTags.hasOwnTag(match.device()))
                    .forEach(found);
            computed.definitions().startedBy(tag).forEach(started -> computed.start(started, inheritance));
        }
    }

    /** Returns the tags whose first reading starts a device. */
    List<String> startingTags(InstanceTable table, Map<String, String> device) {
        return deviceTags.starting(table, device);
    }

    private void discover(PatternIndex.Match<InstanceTable> match, Inheritance inheritance) {
        Map<String, String> device = match.device();
        List<RetiredDevices.Retirement> ended = retired.of(device);
        ended.forEach(retired::bringBack);
        if (!ended.isEmpty()) {
            Stream.concat(Stream.of(device), ended.stream().map(RetiredDevices.Retirement::device))
                    .forEach(back -> tables.all().stream()
                            .filter(table -> table.lists(back))
                            .forEach(table -> start(table, back, inheritance)));
        }
        start(match.item(), device, inheritance);
    }

    /** Starts the devices and computed tags that earlier readings show. A tag that a retired device has left behind is forgotten. */
    private void discoverAll(Inheritance inheritance) {
        for (String tag : engine.tagsRead()) {
            deviceTags.reading(tag).forEach(match -> rediscover(tag, match, inheritance, engine::forget));
            if (engine.isRead(tag)) {
                followComputed(tag, inheritance, match -> rediscover(tag, match, inheritance, engine::awaitReading));
            }
        }
    }

    /** Starts a device that a tag shows, unless it was retired after that tag was read. */
    private void rediscover(
            String tag, PatternIndex.Match<InstanceTable> match, Inheritance inheritance, Consumer<String> ifRetired) {
        if (retired.of(match.device()).stream().anyMatch(at -> !engine.isReadAfter(tag, at.instant(), at.round()))) {
            ifRetired.accept(tag);
        } else {
            discover(match, inheritance);
        }
    }

    boolean isOfRetiredDevice(String tag) {
        return deviceTags
                .owning(tag)
                .anyMatch(match -> !retired.of(match.device()).isEmpty());
    }

    /** Adds an entry with no instance yet. Its devices are found after {@link #reindex}. */
    InstanceTable add(PlanEntry entry) {
        InstanceTable table = new InstanceTable(entry);
        tables.byKey.put(entry.key(), table);
        if (entry instanceof PlanEntry.OfTag tag) {
            computed.definitions().put(tag.definition());
        }
        return table;
    }

    /** Starts a saved instance of an entry that has been added. The computed tags that it reads have records of their own. */
    Instance resume(PlanEntry entry, Map<String, String> device, Inheritance calls) {
        return tables.resume(entry, device, calls);
    }

    void watch(PlanEntry.OfWatch entry) {
        InstanceTable table = add(entry);
        deviceTags.add(table);
        if (table.placeholders().isEmpty()) {
            start(table, Map.of(), Inheritance.none());
        } else {
            discoverAll(Inheritance.none());
        }
    }

    void onStart(StartListener listener) {
        all().forEach(instance -> listener.started(engine, instance.entry, instance.device));
        tables.onStart = listener;
    }

    void unwatch(String key) {
        InstanceTable table = tables.byKey.remove(key);
        if (table != null) {
            tables.stop(table, List.copyOf(table.all()), Reason.CONDITION_REMOVED)
                    .forEach(RunningFormula::remove);
            reindex();
            computed.reviewAll();
        }
    }

    /** Makes a plan the one that runs. Watched formulae run on. */
    void follow(Plan plan, Set<String> awaitedTags) {
        Map<String, PlanEntry> entries = PlanEntry.allOf(plan);
        tables.all().stream()
                .filter(table -> table.entry instanceof PlanEntry.OfWatch)
                .forEach(table -> entries.put(table.entry.key(), table.entry));
        DeviceTags tagsBefore = deviceTags;
        // The old formulae go last, so that their calls are still there to inherit.
        List<RunningFormula> outgoing =
                computed.redefine(plan.conditions().tags().computed());
        Stream<RunningFormula> edited = tables.all().stream()
                .filter(table -> {
                    PlanEntry next = entries.get(table.entry.key());
                    return next == null || next.handsCallsOn(table.entry);
                })
                .flatMap(table -> table.all().stream())
                .flatMap(instance -> instance.running.stream());
        Inheritance inheritance =
                Inheritance.from(Stream.concat(outgoing.stream(), edited).toList());
        tables.byKey.forEach((key, table) -> {
            PlanEntry next = entries.get(key);
            if (next == null || !next.template().placeholders().equals(table.placeholders())) {
                Reason reason = next == null ? Reason.CONDITION_REMOVED : Reason.CONDITION_CHANGED;
                outgoing.addAll(tables.stop(table, List.copyOf(table.all()), reason));
            }
        });
        DeviceTags tagsNow = new DeviceTags(computed.definitions(), List.of());
        // An edit of a computed tag takes no device away, though it change the inputs.
        BiPredicate<InstanceTable, Map<String, String>> hasReported = (table, device) -> Stream.of(tagsNow, tagsBefore)
                .flatMap(tags -> Stream.concat(tags.starting(table, device).stream(), tags.general(table, device)))
                .anyMatch(tag -> engine.isRead(tag) || awaitedTags.contains(tag));
        Map<String, InstanceTable> before = tables.byKey;
        tables.byKey = new LinkedHashMap<>();
        entries.forEach((key, entry) -> {
            InstanceTable table = before.computeIfAbsent(key, absent -> new InstanceTable(entry));
            tables.byKey.put(key, table);
            if (entry instanceof PlanEntry.OfTag) {
                table.entry = entry;
            } else {
                redefine(table, entry, inheritance, outgoing, hasReported);
            }
        });
        reindex();
        all().toList().forEach(instance -> computed.startReadBy(instance, inheritance));
        discoverAll(inheritance);
        outgoing.forEach(RunningFormula::remove);
        computed.reviewAll();
    }

    private void redefine(
            InstanceTable table,
            PlanEntry entry,
            Inheritance inheritance,
            List<RunningFormula> outgoing,
            BiPredicate<InstanceTable, Map<String, String>> hasReported) {
        List<Instance> unlistedAndSilent = table.redefine(entry).stream()
                .filter(instance -> !hasReported.test(table, instance.device))
                .toList();
        outgoing.addAll(tables.stop(table, unlistedAndSilent, Reason.DEVICE_RETIRED));
        List<Instance> unfit = table.where(device -> !entry.template().accepts(device) || !isOurs(entry, device));
        outgoing.addAll(tables.stop(table, unfit, Reason.CONDITION_CHANGED));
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

    void reindex() {
        deviceTags = new DeviceTags(computed.definitions(), tables.all());
    }

    void start(InstanceTable table, Map<String, String> device, Inheritance inheritance) {
        if (table.get(device) == null && isOurs(table.entry, device)) {
            Optional.ofNullable(tables.launch(table, device, inheritance))
                    .ifPresent(started -> computed.startReadBy(started, inheritance));
        }
    }

    private boolean isOurs(PlanEntry entry, Map<String, String> device) {
        return entry instanceof PlanEntry.OfWatch || share.includes(entry.key(), device);
    }

    /** Stops every instance whose device has these values, and forgets its tags. Returns which tags are the device's. */
    Predicate<String> retire(Map<String, String> values) {
        Set<String> tags = new TreeSet<>();
        Set<String> folders = new HashSet<>();
        Set<String> toReview = new LinkedHashSet<>();
        retired.add(values, engine.now(), engine.round());
        for (InstanceTable table : deviceTags.withPlaceholders) {
            List<TagPattern> patterns = table.entry.formulae().stream()
                    .map(formula -> formula.patterns().values())
                    .flatMap(read -> Stream.concat(read.stream(), deviceTags.inputsOf(read)))
                    .distinct()
                    .filter(pattern -> pattern.placeholders().containsAll(values.keySet()))
                    .toList();
            List<Instance> chosen = table.having(values);
            for (Instance instance : chosen) {
                retired.add(instance.device, engine.now(), engine.round());
                toReview.addAll(instance.tags());
                if (instance instanceof ComputedInstance own) {
                    toReview.add(own.tag);
                } else {
                    // Those that are not forgotten below may be shared, so they keep their values.
                    startingTags(table, instance.device).forEach(engine::awaitReading);
                }
                for (TagPattern pattern : patterns) {
                    tags.add(pattern.fill(instance.device));
                    Optional.ofNullable(pattern.folder(instance.device, values.keySet()))
                            .ifPresent(folders::add);
                }
            }
            tables.stop(table, chosen, Reason.DEVICE_RETIRED).forEach(RunningFormula::remove);
        }
        RetiredFolders inside = new RetiredFolders(values, folders, deviceTags.withPlaceholders, engine::tagsReadUnder);
        tags.addAll(inside.tags());
        tags.forEach(engine::forget);
        tags.forEach(tag -> toReview.addAll(computed.definitions().startedBy(tag)));
        computed.review(toReview);
        String value = values.values().iterator().next();
        return tag -> tag.contains(value)
                && (tags.contains(tag)
                        || inside.holds(tag)
                        || deviceTags
                                .owning(tag)
                                .anyMatch(match -> match.device().entrySet().containsAll(values.entrySet())));
    }

    @Nullable
    InstanceTable ofCondition(String name) {
        return tables.byKey.get(PlanEntry.CONDITION + name);
    }

    Stream<Instance> all() {
        return tables.instances();
    }
}
