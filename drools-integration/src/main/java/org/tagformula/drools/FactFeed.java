package org.tagformula.drools;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.internal.plan.conditions.FactBinding;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** Turns {@link TagReading}s, and the application's facts that have bindings, into readings. */
final class FactFeed implements RuleRuntimeEventListener {
    private final KieSession session;
    private final Intake intake;
    private final Limits limits;
    private final Faults faults;
    private volatile List<FactBinding> bindings = List.of();
    /** The fact that fed each tag last. Only its going makes the tag null, so a new fact can replace an old one. */
    private final Map<String, FactHandle> feeders = new HashMap<>();

    private final Map<FactHandle, Set<String>> tagsFed = new HashMap<>();

    FactFeed(KieSession session, Intake intake, Limits limits, Faults faults) {
        this.session = session;
        this.intake = intake;
        this.limits = limits;
        this.faults = faults;
    }

    /** Takes the readings that were inserted before the plugin was attached. */
    void takeWaitingReadings() {
        session.getFactHandles(TagReading.class::isInstance).stream()
                .sorted(Comparator.comparingLong(FactHandle::getId))
                .forEach(handle -> take((TagReading) handle.getObject()));
    }

    /** Replaces the bindings, and feeds the facts that are already there if the bindings differ. */
    void bind(List<FactBinding> replacement) {
        if (replacement.equals(bindings)) {
            return;
        }
        List<FactBinding> old = bindings;
        bindings = replacement;
        for (EntryPoint entryPoint : session.getEntryPoints()) {
            entryPoint.getFactHandles(fact -> isBound(fact, old) || isBound(fact, replacement)).stream()
                    .sorted(Comparator.comparingLong(FactHandle::getId))
                    .forEach(handle -> feed(handle, read(handle.getObject())));
        }
    }

    @Override
    public void objectInserted(ObjectInsertedEvent event) {
        if (event.getObject() instanceof TagReading reading) {
            take(reading);
        } else if (isBound(event.getObject(), bindings)) {
            feed(event.getFactHandle(), read(event.getObject()));
        }
    }

    @Override
    public void objectUpdated(ObjectUpdatedEvent event) {
        if (isBound(event.getObject(), bindings)) {
            feed(event.getFactHandle(), read(event.getObject()));
        }
    }

    @Override
    public void objectDeleted(ObjectDeletedEvent event) {
        if (isBound(event.getOldObject(), bindings)) {
            feed(event.getFactHandle(), new HashMap<>());
        }
    }

    private void take(TagReading reading) {
        try {
            intake.accept(reading);
        } catch (IllegalArgumentException e) {
            faults.report("a TagReading was refused: " + e.getMessage(), null);
        }
    }

    private static boolean isBound(Object fact, List<FactBinding> bindings) {
        for (FactBinding binding : bindings) {
            if (binding.type().isInstance(fact)) {
                return true;
            }
        }
        return false;
    }

    /** Returns a fact's tags. One whose expression fails is null: its old value would pass for a fresh one. */
    private Map<String, @Nullable Object> read(Object fact) {
        Map<String, @Nullable Object> readings = new LinkedHashMap<>();
        for (FactBinding binding : bindings) {
            if (binding.type().isInstance(fact)) {
                String tag = null;
                try {
                    tag = binding.tagOf(fact);
                    readings.put(tag, LimitChecks.reading(limits, tag, null));
                    readings.put(
                            tag,
                            LimitChecks.reading(limits, tag, binding.value().evaluate(fact)));
                } catch (RuntimeException e) {
                    faults.report(
                            "a " + binding.type().getSimpleName() + " cannot feed "
                                    + (tag == null ? "its tag" : "tag \"" + tag + "\"") + ": "
                                    + SpelText.withoutCode(e.getMessage()),
                            null);
                }
            }
        }
        return readings;
    }

    private void feed(FactHandle fact, Map<String, @Nullable Object> readings) {
        synchronized (this) {
            Set<String> before = Objects.requireNonNullElse(tagsFed.remove(fact), Set.of());
            before.forEach(feeders::remove);
            for (String tag : readings.keySet()) {
                FactHandle earlier = feeders.put(tag, fact);
                if (earlier != null) {
                    tagsFed.computeIfPresent(earlier, (key, tags) -> tags.remove(tag) && tags.isEmpty() ? null : tags);
                }
            }
            if (!readings.isEmpty()) {
                tagsFed.put(fact, new HashSet<>(readings.keySet()));
            }
            before.stream().filter(tag -> !readings.containsKey(tag)).forEach(tag -> readings.put(tag, null));
        }
        if (!readings.isEmpty()) {
            intake.acceptFact(readings);
        }
    }
}
