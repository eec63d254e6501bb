package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.ComputedTags;

/** Starts and stops computed tags. One runs while a formula reads it, or once a tag that starts it has been read. */
final class ComputedInstances {
    private final Engine engine;
    private final ComputedValues computed;
    private final InstanceTables tables;

    ComputedInstances(Instance.Context context, InstanceTables tables) {
        this.engine = context.engine();
        this.computed = context.computed();
        this.tables = tables;
    }

    ComputedTags definitions() {
        return computed.definitions;
    }

    /** Starts a tag's formula, if it has one that does not run yet. */
    void start(String tag, Inheritance inheritance) {
        start(tag, inheritance, 0);
    }

    private void start(String tag, Inheritance inheritance, int depth) {
        ComputedTags.Bound bound =
                computed.running.containsKey(tag) ? null : definitions().find(tag);
        Instance started = bound == null
                ? null
                : tables.launch(tables.of(new PlanEntry.OfTag(bound.definition())), bound.device(), inheritance);
        if (started != null && depth == ComputedTags.LONGEST_CHAIN) {
            started.report("more than " + ComputedTags.LONGEST_CHAIN + " computed tags depend on each other");
        } else if (started != null) {
            started.tags().forEach(input -> start(input, inheritance, depth + 1));
        }
    }

    void startReadBy(Instance reader, Inheritance inheritance) {
        if (computed.areDefined()) {
            reader.tags().forEach(tag -> start(tag, inheritance));
        }
    }

    /** Takes edited definitions, stops the tags that do not fit them, and returns their formulae for the caller to remove. */
    List<RunningFormula> redefine(ComputedTags edited) {
        ComputedTags before = definitions();
        computed.definitions = edited;
        if (computed.areDefined()) {
            engine.tagsRead().stream().filter(tag -> edited.find(tag) != null).forEach(engine::forget);
        }
        tables.instances().forEach(instance -> {
            if (instance instanceof Alarm alarm) {
                alarm.tagsEdited(tag -> !before.agreeOn(tag, edited));
            }
        });
        List<RunningFormula> outgoing = new ArrayList<>();
        for (ComputedInstance instance : List.copyOf(computed.running.values())) {
            ComputedTags.Bound bound = edited.find(instance.tag);
            PlanEntry next = bound == null ? null : new PlanEntry.OfTag(bound.definition());
            if (next == null || !next.key().equals(instance.entry.key()) || !next.runsLike(instance.entry)) {
                outgoing.addAll(stop(instance));
            }
        }
        return outgoing;
    }

    void reviewAll() {
        review(List.copyOf(computed.running.keySet()));
    }

    /** Of some tags, stops those that have no reason left to run, with what only they read, and starts those that are read. */
    void review(Collection<String> tags) {
        for (String tag : tags) {
            ComputedInstance instance = computed.running.get(tag);
            if (engine.hasReaders(tag)) {
                start(tag, Inheritance.none());
            } else if (instance != null
                    && definitions().startingTags(tag).stream().noneMatch(engine::isRead)) {
                stop(instance).forEach(RunningFormula::remove);
                review(instance.tags());
            }
        }
    }

    private List<RunningFormula> stop(ComputedInstance instance) {
        return tables.stop(tables.of(instance.entry), List.of(instance), NotificationEvent.Reason.CONDITION_REMOVED);
    }
}
