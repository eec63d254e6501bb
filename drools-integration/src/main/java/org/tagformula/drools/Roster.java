package org.tagformula.drools;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Inheritance;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.LiveFormula;
import org.tagformula.drools.internal.devices.PatternIndex;
import org.tagformula.drools.internal.devices.TagPattern;

/** Which formulae and conditions run for which devices, and how an edit or a new device changes that. */
final class Roster {
    /** A family and its instances. */
    private static final class Line {
        final Map<Map<String, String>, Instance> instances = new LinkedHashMap<>();
        Family family;

        Line(Family family) {
            this.family = family;
        }
    }

    private final Instants session;
    private final Limits limits;
    private final BiPredicate<String, Map<String, String>> share;
    private Map<String, Line> lines = new LinkedHashMap<>();
    private PatternIndex<Line> deviceTags = new PatternIndex<>();
    private long deviceInstances;

    Roster(Instants session, SessionBuilder options) {
        this.session = session;
        this.limits = options.limits;
        this.share = options.share;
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
            throw new IllegalArgumentException("it holds more than " + limits.describe(Limit.DEVICE_INSTANCES) + " or "
                    + limits.describe(Limit.TAGS) + " allow");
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
            stop(line, device -> true, NotificationEvent.Reason.CONDITION_REMOVED)
                    .forEach(LiveFormula::remove);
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
        List<LiveFormula> outgoing = new ArrayList<>();
        Map<String, Line> next = new LinkedHashMap<>();
        lines.forEach((key, line) -> {
            Family family = families.get(key);
            if (family == null
                    || !family.template()
                            .placeholders()
                            .equals(line.family.template().placeholders())) {
                outgoing.addAll(stop(
                        line,
                        device -> true,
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
        outgoing.forEach(LiveFormula::remove);
    }

    private void redefine(Line line, Family family, Inheritance inheritance, List<LiveFormula> outgoing) {
        Set<Map<String, String>> unlisted = new HashSet<>(line.family.listed());
        family.listed().forEach(unlisted::remove);
        line.family = family;
        outgoing.addAll(stop(line, device -> !isOurs(family, device), NotificationEvent.Reason.CONDITION_CHANGED));
        if (!unlisted.isEmpty()) {
            Set<String> read = Set.copyOf(session.engine.tagsRead());
            Predicate<Map<String, String>> silent =
                    device -> family.template().deviceTags().stream().noneMatch(tag -> read.contains(tag.fill(device)));
            outgoing.addAll(stop(line, silent.and(unlisted::contains), NotificationEvent.Reason.DEVICE_RETIRED));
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
        return family instanceof Family.OfWatch || share.test(family.key(), device);
    }

    private void launch(Line line, Map<String, String> device, Inheritance inheritance) {
        Instance instance = line.family instanceof Family.OfCondition
                ? new Alarm(session, line.family, device)
                : new FormulaInstance(session, line.family, device);
        if (!device.isEmpty() && deviceInstances >= limits.get(Limit.DEVICE_INSTANCES)) {
            instance.report("it is not watched, as that would exceed " + limits.describe(Limit.DEVICE_INSTANCES));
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
    private List<LiveFormula> stop(Line line, Predicate<Map<String, String>> chosen, NotificationEvent.Reason reason) {
        List<LiveFormula> outgoing = new ArrayList<>();
        for (Iterator<Instance> all = line.instances.values().iterator(); all.hasNext(); ) {
            Instance instance = all.next();
            if (chosen.test(instance.device)) {
                all.remove();
                instance.stop(reason);
                instance.stopped = true;
                session.note(ledger -> ledger.stopped(instance));
                session.callFacts.remove(instance);
                deviceInstances -= instance.device.isEmpty() ? 0 : 1;
                outgoing.addAll(instance.running);
            }
        }
        return outgoing;
    }

    /** Stops every instance whose device has these values, and forgets that device's tags. */
    void retire(Map<String, String> values) {
        Predicate<Map<String, String>> chosen = device -> device.entrySet().containsAll(values.entrySet());
        Set<String> tags = new HashSet<>();
        Set<String> folders = new HashSet<>();
        for (Line line : lines.values()) {
            List<TagPattern> patterns = line.family.formulae().stream()
                    .flatMap(formula -> formula.patterns().values().stream())
                    .filter(pattern -> pattern.placeholders().containsAll(values.keySet()))
                    .toList();
            line.instances.keySet().stream()
                    .filter(chosen)
                    .forEach(device -> patterns.forEach(pattern -> {
                        tags.add(pattern.fill(device));
                        Optional.ofNullable(pattern.folder(device, values.keySet()))
                                .ifPresent(folders::add);
                    }));
            stop(line, chosen, NotificationEvent.Reason.DEVICE_RETIRED).forEach(LiveFormula::remove);
        }
        session.engine.tagsRead().stream()
                .filter(tag -> tags.contains(tag) || isInAny(tag, folders))
                .forEach(session.engine::forget);
    }

    private static boolean isInAny(String tag, Set<String> folders) {
        for (int slash = tag.indexOf('/'); slash >= 0; slash = tag.indexOf('/', slash + 1)) {
            if (folders.contains(tag.substring(0, slash + 1))) {
                return true;
            }
        }
        return false;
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
