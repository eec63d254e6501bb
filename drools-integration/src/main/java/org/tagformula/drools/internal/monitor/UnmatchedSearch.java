package org.tagformula.drools.internal.monitor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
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
        final List<String> examples = new ArrayList<>();
        int lacking;

        /** Whether raising needs it, and not only clearing. */
        boolean neededToRaise;

        /** Whether the entry may have no device because they have been retired. */
        boolean mayBeRetired;

        Finding(PlanEntry entry, String spelling, int devices) {
            this.entry = entry;
            this.spelling = spelling;
            this.devices = devices;
        }
    }

    private final Engine engine;
    private final ComputedTags definitions;
    private final RetiredDevices retired;
    private final boolean hasAllDevices;
    private final Deque<InstanceTable> tables;
    private final Map<List<String>, Finding> findings = new LinkedHashMap<>();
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

    private void begin(InstanceTable table) {
        devices = table.all().size();
        if (TagReaders.behind(table.entry).isEmpty()) {
            return;
        }
        if (devices > 0 && engine.hasAbsentTags()) {
            instances = new ArrayList<>(table.all()).iterator();
        } else if (devices == 0 && hasAllDevices) {
            for (TagPattern pattern : table.entry.template().deviceTags()) {
                String spelling = pattern.fill(Map.of());
                List<String> starting = definitions.startingTags(spelling);
                for (String tag : starting.isEmpty() ? List.of(spelling) : starting) {
                    Finding finding = finding(table.entry, tag);
                    finding.neededToRaise = true;
                    finding.mayBeRetired = retired.hasAnyWith(table.placeholders());
                }
            }
        }
    }

    private void visit(Instance instance) {
        Set<String> counted = new HashSet<>();
        List<FormulaTemplate> formulae = instance.entry.formulae();
        for (int i = 0; i < formulae.size(); i++) {
            for (AbsentInputs.Absent absent : AbsentInputs.of(formulae.get(i), instance.device, engine, definitions)) {
                Finding finding = finding(instance.entry, absent.spelling());
                finding.neededToRaise |= i == 0;
                finding.lacking += counted.add(absent.spelling()) ? 1 : 0;
                if (finding.examples.size() < MOST_EXAMPLES && !finding.examples.contains(absent.tag())) {
                    finding.examples.add(absent.tag());
                }
            }
        }
    }

    private Finding finding(PlanEntry entry, String spelling) {
        return findings.computeIfAbsent(List.of(entry.key(), spelling), key -> new Finding(entry, spelling, devices));
    }
}
