package org.tagformula.drools.internal.kie;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.ObjectFilter;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.TagReading;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.plan.conditions.FactBinding;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** Turns {@link TagReading}s, and the application's facts that have bindings, into readings. */
public final class FactFeed implements RuleRuntimeEventListener {
    /** Takes readings without waiting, since Drools holds a lock that firing needs. */
    public interface Intake {
        void accept(TagReading reading);

        void acceptFact(long stamp, Map<String, ?> readings);
    }

    private final KieSession session;
    private final Supplier<List<FactBinding>> bindings;
    private final Intake intake;
    private final Limits limits;
    private final Consumer<String> faults;

    /** The fact that fed each tag last. Only its going makes the tag null, so a new fact can replace an old one. */
    private final Map<String, FactHandle> feeders = new ConcurrentHashMap<>();

    private final Map<FactHandle, Set<String>> tagsFed = new ConcurrentHashMap<>();

    public FactFeed(
            KieSession session,
            Supplier<List<FactBinding>> bindings,
            Intake intake,
            Limits limits,
            Consumer<String> faults) {
        this.session = session;
        this.bindings = bindings;
        this.intake = intake;
        this.limits = limits;
        this.faults = faults;
    }

    /** Takes the facts and the readings that were inserted before the plugin was attached. */
    public void start() {
        session.addEventListener(this);
        if (!bindings.get().isEmpty()) {
            feedAll(Input.NOW, List.of());
        }
        inOrder(session, TagReading.class::isInstance)
                .forEach(handle -> intake.accept((TagReading) handle.getObject()));
    }

    /** Feeds the facts that are already there, if the bindings have changed from these. */
    public void rebind(List<FactBinding> old) {
        if (!old.equals(bindings.get())) {
            feedAll(Input.FACT_REREAD, old);
        }
    }

    private void feedAll(long stamp, List<FactBinding> old) {
        // What an unchanged binding gave is no newer for the reload.
        List<FactBinding> fresh = bindings.get().stream()
                .filter(binding -> !old.contains(binding))
                .toList();
        List<FactBinding> kept = bindings.get().stream().filter(old::contains).toList();
        for (EntryPoint entryPoint : session.getEntryPoints()) {
            inOrder(entryPoint, fact -> isBound(fact, old) || isBound(fact, bindings.get()))
                    .forEach(handle -> {
                        Map<String, ?> news = read(handle.getObject(), fresh);
                        Set<String> tags =
                                new HashSet<>(read(handle.getObject(), kept).keySet());
                        tags.addAll(news.keySet());
                        track(handle, tags);
                        intake.acceptFact(stamp, news);
                    });
        }
    }

    private static Stream<FactHandle> inOrder(EntryPoint entryPoint, ObjectFilter filter) {
        return entryPoint.getFactHandles(filter).stream().sorted(Comparator.comparingLong(FactHandle::getId));
    }

    @Override
    public void objectInserted(ObjectInsertedEvent event) {
        if (event.getObject() instanceof TagReading reading) {
            intake.accept(reading);
        } else if (isBound(event.getObject(), bindings.get())) {
            feed(event.getFactHandle(), event.getObject());
        }
    }

    @Override
    public void objectUpdated(ObjectUpdatedEvent event) {
        if (isBound(event.getObject(), bindings.get())) {
            feed(event.getFactHandle(), event.getObject());
        }
    }

    @Override
    public void objectDeleted(ObjectDeletedEvent event) {
        if (isBound(event.getOldObject(), bindings.get())) {
            track(event.getFactHandle(), Set.of());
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
    private Map<String, @Nullable Object> read(Object fact, List<FactBinding> chosen) {
        Map<String, @Nullable Object> readings = new LinkedHashMap<>();
        for (FactBinding binding : chosen) {
            if (binding.type().isInstance(fact)) {
                String tag = null;
                try {
                    tag = binding.tagOf(fact);
                    readings.put(tag, LimitChecks.reading(limits, tag, null));
                    readings.put(
                            tag,
                            LimitChecks.reading(limits, tag, binding.value().evaluate(fact)));
                } catch (RuntimeException e) {
                    faults.accept("a " + binding.type().getSimpleName() + " cannot feed "
                            + (tag == null ? "its tag" : "tag \"" + tag + "\"") + ": "
                            + SpelText.withoutCode(e.getMessage()));
                }
            }
        }
        return readings;
    }

    private void feed(FactHandle handle, Object fact) {
        Map<String, ?> readings = read(fact, bindings.get());
        track(handle, readings.keySet());
        intake.acceptFact(Input.NOW, readings);
    }

    /** Notes the tags that a fact feeds now, and makes null those that it has left. */
    private void track(FactHandle fact, Set<String> tags) {
        Set<String> before = tags.isEmpty() ? tagsFed.remove(fact) : tagsFed.put(fact, Set.copyOf(tags));
        tags.forEach(tag -> feeders.put(tag, fact));
        Map<String, @Nullable Object> left = new HashMap<>();
        for (String tag : Objects.requireNonNullElse(before, Set.<String>of())) {
            if (!tags.contains(tag) && feeders.remove(tag, fact)) {
                left.put(tag, null);
            }
        }
        intake.acceptFact(Input.FACT_GONE, left);
    }
}
