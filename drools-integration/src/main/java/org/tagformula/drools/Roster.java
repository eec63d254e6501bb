package org.tagformula.drools;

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
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Which formulae and conditions run for which devices, and how an edit or a new device changes that. */
final class Roster {
    /** A family and its instances. */
    private static final class Line {
        final Map<Map<String, String>, Instance> instances = new LinkedHashMap<>();
        Family family;

        Line(Family family) {
            this.family = family;
        }

        List<Instance> where(Predicate<Map<String, String>> chosen) {
            return instances.values().stream()
                    .filter(instance -> chosen.test(instance.device))
                    .toList();
        }

        /** Only values that name a group of devices, such as a site's, need a search. */
        List<Instance> having(Map<String, String> values) {
            Set<String> placeholders = family.template().placeholders();
            return placeholders.size() > values.size() && placeholders.containsAll(values.keySet())
                    ? where(device -> device.entrySet().containsAll(values.entrySet()))
                    : Stream.ofNullable(instances.get(values)).toList();
        }
    }

    private final Instants session;
    private final Limits limits;
    private final Share share;
    private Map<String, Line> lines = new LinkedHashMap<>();
    private PatternIndex<Line> deviceTags = new PatternIndex<>();
    private long deviceInstances;

    Roster(Instants session, Limits limits, Share share) {
        this.session = session;
        this.limits = limits;
        this.share = share;
    }

    /** Starts the devices that a tag's first reading shows. */
    void discover(String tag) {
        for (PatternIndex.Match<Line> match : deviceTags.matches(tag)) {
            start(match.item(), match.device(), Inheritance.none());
        }
    }

    /** Makes a plan the one that runs. Watched formulae run on. */
    void follow(Plan plan) {
        Map<String, Family> families = Family.allOf(plan);
        lines.forEach((key, line) -> {
            if (line.family instanceof Family.OfWatch) {
                families.put(key, line.family);
            }
        });
        session.engine.redeclare(plan.conditions().tags());
        edit(families);
        session.note(Ledger::edited);
        session.callFacts.restart(plan.rules().functionsMatched());
        instances().forEach(session.callFacts::add);
    }

    /** Adds a family with no instance yet. */
    void enrol(Family family) {
        Line line = new Line(family);
        lines.put(family.key(), line);
        index(line);
    }

    /** Starts a saved instance of an enrolled family. */
    Instance resume(Family family, Map<String, String> device, Inheritance calls) {
        Line line = Objects.requireNonNull(lines.get(family.key()));
        if (line.instances.containsKey(device)) {
            throw new IllegalArgumentException("two records are of the same formula and device");
        }
        launch(line, device, calls);
        Instance instance = line.instances.get(device);
        if (instance == null) {
            throw new IllegalArgumentException(
                    "it holds more than " + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES) + " or "
                            + LimitChecks.describe(limits, Limit.MAX_TAGS) + " allow");
        }
        return instance;
    }

    void watch(Family.OfWatch family) {
        enrol(family);
        Line line = Objects.requireNonNull(lines.get(family.key()));
        family.listed().forEach(device -> start(line, device, Inheritance.none()));
        if (!family.template().placeholders().isEmpty()) {
            session.engine.tagsRead().forEach(this::discover);
        }
    }

    void unwatch(String key) {
        Line line = lines.remove(key);
        if (line != null) {
            stop(line, line.where(device -> true), NotificationEvent.Reason.CONDITION_REMOVED)
                    .forEach(RunningFormula::remove);
            reindex();
        }
    }

    private void edit(Map<String, Family> families) {
        Inheritance inheritance = Inheritance.from(lines.entrySet().stream()
                .filter(entry -> {
                    Family next = families.get(entry.getKey());
                    return next == null || next.bequeaths(entry.getValue().family);
                })
                .flatMap(entry -> entry.getValue().instances.values().stream())
                .flatMap(instance -> instance.running.stream())
                .toList());
        // The old formulae go last, so that their calls are still there to inherit.
        List<RunningFormula> outgoing = new ArrayList<>();
        Map<String, Line> next = new LinkedHashMap<>();
        lines.forEach((key, line) -> {
            Family family = families.get(key);
            if (family == null
                    || !family.template()
                            .placeholders()
                            .equals(line.family.template().placeholders())) {
                outgoing.addAll(stop(
                        line,
                        line.where(device -> true),
                        family == null
                                ? NotificationEvent.Reason.CONDITION_REMOVED
                                : NotificationEvent.Reason.CONDITION_CHANGED));
            }
        });
        families.forEach((key, family) -> {
            Line line = lines.getOrDefault(key, new Line(family));
            next.put(key, line);
            redefine(line, family, inheritance, outgoing);
        });
        lines = next;
        reindex();
        for (String tag : session.engine.tagsRead()) {
            deviceTags.matches(tag).forEach(match -> start(match.item(), match.device(), inheritance));
        }
        outgoing.forEach(RunningFormula::remove);
    }

    private void redefine(Line line, Family family, Inheritance inheritance, List<RunningFormula> outgoing) {
        Set<Map<String, String>> unlisted = new HashSet<>(line.family.listed());
        family.listed().forEach(unlisted::remove);
        line.family = family;
        outgoing.addAll(
                stop(line, line.where(device -> !isOurs(family, device)), NotificationEvent.Reason.CONDITION_CHANGED));
        if (!unlisted.isEmpty()) {
            Set<String> read = Set.copyOf(session.engine.tagsRead());
            Predicate<Map<String, String>> silent =
                    device -> family.template().deviceTags().stream().noneMatch(tag -> read.contains(tag.fill(device)));
            outgoing.addAll(
                    stop(line, line.where(silent.and(unlisted::contains)), NotificationEvent.Reason.DEVICE_RETIRED));
        }
        for (Instance instance : line.instances.values()) {
            try {
                outgoing.addAll(instance.define(family, inheritance));
            } catch (IllegalStateException e) {
                instance.report("it runs on unedited: " + e.getMessage());
            }
        }
        family.listed().forEach(device -> start(line, device, inheritance));
    }

    private void reindex() {
        deviceTags = new PatternIndex<>();
        lines.values().forEach(this::index);
    }

    private void index(Line line) {
        line.family.template().deviceTags().forEach(pattern -> deviceTags.add(pattern, line));
    }

    private void start(Line line, Map<String, String> device, Inheritance inheritance) {
        if (!line.instances.containsKey(device) && isOurs(line.family, device)) {
            launch(line, device, inheritance);
        }
    }

    private boolean isOurs(Family family, Map<String, String> device) {
        return family instanceof Family.OfWatch || share.includes(family.key(), device);
    }

    private void launch(Line line, Map<String, String> device, Inheritance inheritance) {
        Instance instance = line.family instanceof Family.OfCondition
                ? new Alarm(session, line.family, device)
                : new FormulaInstance(session, line.family, device);
        if (!device.isEmpty() && deviceInstances >= limits.get(Limit.MAX_DEVICE_INSTANCES)) {
            instance.report("it is not watched, as that would exceed "
                    + LimitChecks.describe(limits, Limit.MAX_DEVICE_INSTANCES));
            return;
        }
        try {
            instance.define(line.family, inheritance);
        } catch (IllegalStateException e) {
            instance.report("it is not watched: " + e.getMessage());
            return;
        }
        line.instances.put(device, instance);
        deviceInstances += device.isEmpty() ? 0 : 1;
        session.callFacts.add(instance);
    }

    /** Stops some of a line's instances, and returns their formulae for the caller to remove. */
    private List<RunningFormula> stop(Line line, List<Instance> chosen, NotificationEvent.Reason reason) {
        List<RunningFormula> outgoing = new ArrayList<>();
        for (Instance instance : chosen) {
            line.instances.remove(instance.device);
            instance.stop(reason);
            instance.stopped = true;
            session.note(ledger -> ledger.stopped(instance));
            session.callFacts.remove(instance);
            deviceInstances -= instance.device.isEmpty() ? 0 : 1;
            outgoing.addAll(instance.running);
        }
        return outgoing;
    }

    /** Stops every instance whose device has these values, and forgets that device's tags. */
    void retire(Map<String, String> values) {

        Set<String> tags = new TreeSet<>();
        Set<String> folders = new HashSet<>();
        for (Line line : lines.values()) {
            List<TagPattern> patterns = line.family.formulae().stream()
                    .flatMap(formula -> formula.patterns().values().stream())
                    .filter(pattern -> pattern.placeholders().containsAll(values.keySet()))
                    .toList();
            List<Instance> retired = line.having(values);
            retired.forEach(instance -> patterns.forEach(pattern -> {
                tags.add(pattern.fill(instance.device));
                Optional.ofNullable(pattern.folder(instance.device, values.keySet()))
                        .ifPresent(folders::add);
            }));
            stop(line, retired, NotificationEvent.Reason.DEVICE_RETIRED).forEach(RunningFormula::remove);
        }
        folders.forEach(folder -> tags.addAll(session.engine.tagsReadUnder(folder)));
        tags.forEach(session.engine::forget);
    }

    @Nullable
    Alarm alarm(String condition, Map<String, String> device) {
        Line line = lines.get(Family.CONDITION + condition);
        return line == null ? null : (Alarm) line.instances.get(device);
    }

    Stream<Family> families() {
        return lines.values().stream().map(line -> line.family);
    }

    Stream<Instance> instances() {
        return lines.values().stream().flatMap(line -> line.instances.values().stream());
    }
}
