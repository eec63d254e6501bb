package org.tagformula.drools.internal.monitor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.TagReaders;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** One search for the tags that conditions and rules wait for. It goes in short slices, between which the monitor may step. */
public final class UnmatchedSearch {
    private static final int SLICE = 1_000;
    private static final int MOST_EXAMPLES = 3;

    /** A tag or pattern that an entry waits for. */
    static final class Finding {
        final PlanEntry entry;
        final String spelling;
        final int devices;

        /** Whether the formula provides for its absence. */
        final boolean optional;

        final List<String> examples = new ArrayList<>();
        int lacking;

        /** Whether raising reads it, and not only clearing. */
        boolean readToRaise;

        /** Whether the entry may have no device because they have been retired. */
        boolean mayBeRetired;

        Finding(PlanEntry entry, String spelling, int devices, boolean optional) {
            this.entry = entry;
            this.spelling = spelling;
            this.devices = devices;
            this.optional = optional;
        }
    }

    private record Key(String entry, String spelling, boolean optional) {}

    private final Engine engine;
    private final ComputedTags definitions;
    private final RetiredDevices retired;
    private final boolean hasAllDevices;
    private final Deque<InstanceTable> tables;
    private final Map<Key, Finding> findings = new LinkedHashMap<>();
    private final PatternIndex<PlanEntry> read = new PatternIndex<>();

    /** The keys of the entries that have a device with all that raising needs. */
    private final Set<String> complete = new HashSet<>();

    private Iterator<Instance> instances = Collections.emptyIterator();
    private int devices;
    private long work;

    UnmatchedSearch(Engine engine, ComputedTags definitions, DeviceInstances running, RetiredDevices retired) {
        this.engine = engine;
        this.definitions = definitions;
        this.retired = retired;
        this.hasAllDevices = running.hasAllDevices();
        this.tables = new ArrayDeque<>(running.tables());
    }

    /** Does one slice, and returns whether more is left. */
    public boolean advance() {
        for (long end = work + SLICE; work < end; work++) {
            if (instances.hasNext()) {
                visit(instances.next());
            } else if (tables.isEmpty()) {
                return false;
            } else {
                begin(tables.remove());
            }
        }
        return true;
    }

    /** Returns how many entries and instances it has looked at. */
    public long work() {
        return work;
    }

    Collection<Finding> findings() {
        return findings.values();
    }

    /** Returns whether any formula names a tag. */
    boolean isNamed(String tag) {
        return !read.matches(tag).isEmpty();
    }

    boolean hasCompleteDevice(PlanEntry entry) {
        return complete.contains(entry.key());
    }

    private void begin(InstanceTable table) {
        table.entry
                .formulae()
                .forEach(formula -> formula.patterns().values().forEach(tag -> read.add(tag, table.entry)));
        devices = table.all().size();
        if (TagReaders.behind(table.entry).isEmpty()) {
            return;
        }
        if (devices > 0 && engine.hasAbsentTags()) {
            instances = new ArrayList<>(table.all()).iterator();
        } else if (devices == 0 && hasAllDevices) {
            Map<String, Boolean> optional = new HashMap<>();
            AbsentInputs.of(table.entry.template(), Map.of(), engine, definitions)
                    .forEach(absent -> optional.merge(absent.tag(), absent.optional(), Boolean::logicalAnd));
            for (TagPattern pattern : table.entry.template().deviceTags()) {
                String spelling = pattern.fill(Map.of());
                List<String> starting = definitions.startingTags(spelling);
                for (String tag : starting.isEmpty() ? List.of(spelling) : starting) {
                    Finding finding = finding(table.entry, tag, optional.getOrDefault(tag, false));
                    finding.readToRaise = true;
                    finding.mayBeRetired = retired.hasAnyWith(table.placeholders());
                }
            }
        }
    }

    private void visit(Instance instance) {
        Set<Finding> counted = new HashSet<>();
        boolean hasAll = true;
        List<FormulaTemplate> formulae = instance.entry.formulae();
        for (int i = 0; i < formulae.size(); i++) {
            for (AbsentInputs.Absent absent : AbsentInputs.of(formulae.get(i), instance.device, engine, definitions)) {
                Finding finding = finding(instance.entry, absent.spelling(), absent.optional());
                finding.readToRaise |= i == 0;
                finding.lacking += counted.add(finding) ? 1 : 0;
                hasAll &= i > 0 || absent.optional() || absent.tag().startsWith(TagPattern.HEALTH);
                if (finding.examples.size() < MOST_EXAMPLES && !finding.examples.contains(absent.tag())) {
                    finding.examples.add(absent.tag());
                }
            }
        }
        if (hasAll) {
            complete.add(instance.entry.key());
        }
    }

    private Finding finding(PlanEntry entry, String spelling, boolean optional) {
        return findings.computeIfAbsent(
                new Key(entry.key(), spelling, optional), key -> new Finding(entry, spelling, devices, optional));
    }
}
