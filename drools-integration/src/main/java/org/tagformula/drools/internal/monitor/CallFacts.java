package org.tagformula.drools.internal.monitor;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.engine.TemporalCall;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.drools.CallFact;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.drools.internal.plan.drl.FactKind;

/** Keeps a fact for each running temporal call of a kind that some rule matches. */
final class CallFacts {
    private final Effects effects;
    private final FactAccess access;
    private final Map<TemporalCall, Entry> entries = new HashMap<>();
    private Set<Entry> changed = new LinkedHashSet<>();
    private Set<TemporalFunction> matched = Set.of();

    private static final class Entry {
        final TemporalCall call;
        final Map<String, String> device;
        /** How patterns spell the call. Each spelling needs a fact of its own, to be equal to. */
        final Set<String> spellings = new HashSet<>();

        final Map<String, CallFact> facts = new HashMap<>();
        int users;

        Entry(TemporalCall call, Map<String, String> device) {
            this.call = call;
            this.device = device;
        }
    }

    CallFacts(Effects effects, FactAccess access) {
        this.effects = effects;
        this.access = access;
    }

    /** Begins an edit, after which each instance is to be {@linkplain #add added} again. Facts that stay are untouched. */
    void restart(Set<TemporalFunction> functions) {
        matched = functions;
        for (Entry entry : entries.values()) {
            entry.users = 0;
            entry.spellings.clear();
            changed.add(entry);
        }
    }

    void add(Instance instance) {
        forEachCall(instance, (live, call) -> {
            Entry entry = entries.computeIfAbsent(call, key -> open(call, instance.device));
            entry.users++;
            changed.add(entry);
            if (instance.entry instanceof PlanEntry.OfRules rules
                    && rules.named().kinds().stream().anyMatch(FactKind::showsCalls)
                    && call.equals(live.calls().get(live.calls().size() - 1))) {
                entry.spellings.add(live.formula().text());
            }
        });
    }

    void remove(Instance instance) {
        forEachCall(instance, (live, call) -> {
            Entry entry = entries.get(call);
            if (entry != null) {
                entry.users--;
                changed.add(entry);
            }
        });
    }

    private void forEachCall(Instance instance, BiConsumer<RunningFormula, TemporalCall> action) {
        for (RunningFormula live : matched.isEmpty() ? List.<RunningFormula>of() : instance.running) {
            live.calls().stream()
                    .filter(call -> matched.contains(call.function()))
                    .forEach(call -> action.accept(live, call));
        }
    }

    private Entry open(TemporalCall call, Map<String, String> device) {
        // Devices can share a call, such as one on their site's tag, so it has only the placeholders that it uses.
        Map<String, String> own = new TreeMap<>(device);
        own.keySet().removeIf(placeholder -> !TagPattern.isIn(call.text(), placeholder));
        Entry entry = new Entry(call, Collections.unmodifiableMap(own));
        call.observe(() -> changed.add(entry));
        return entry;
    }

    void publish() {
        if (!changed.isEmpty()) {
            changed.forEach(this::publish);
            changed = new LinkedHashSet<>();
        }
    }

    private void publish(Entry entry) {
        // With no pattern to say otherwise, a fact keeps the spelling that it has, so that an edit does not renew it.
        Set<String> wanted = entry.users == 0
                ? Set.of()
                : !entry.spellings.isEmpty()
                        ? entry.spellings
                        : Set.of(entry.facts.keySet().stream().findFirst().orElse(entry.call.text()));
        for (String spelling : List.copyOf(entry.facts.keySet())) {
            if (!wanted.contains(spelling)) {
                effects.delete(Objects.requireNonNull(entry.facts.remove(spelling)));
            }
        }
        for (String spelling : wanted) {
            CallFact fact = entry.facts.get(spelling);
            if (fact == null) {
                fact = access.newCallFact().apply(spelling).make(entry.call, entry.device, effects.step.restored);
                entry.facts.put(spelling, fact);
                effects.insert(fact);
            } else {
                effects.update(fact, access.refreshCallFact().apply(fact, entry.call));
            }
        }
        if (entry.users == 0) {
            entry.call.observe(null);
            entries.remove(entry.call);
        }
    }
}
