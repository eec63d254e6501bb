package org.tagformula.drools.internal.kie;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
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
import org.tagformula.drools.TagReading;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.plan.conditions.FactBinding;

/** Turns {@link TagReading}s, and the application's facts that have bindings, into readings. */
public final class FactFeed implements RuleRuntimeEventListener {
    /** The tags that a fact's state feeds, and since when. */
    private record Fed(Set<String> tags, long since, boolean modified) {}

    private final KieSession session;
    private final Supplier<List<FactBinding>> bindings;
    private final FactIntake intake;
    private final FactReader reader;
    private final ReadingFacts readingFacts;
    private final FleetingFacts fleeting;

    /** The fact that fed each tag last. Only its going makes the tag null, so a new fact can replace an old one. */
    private final Map<String, FactHandle> feeders = new ConcurrentHashMap<>();

    private final Map<FactHandle, Fed> fed = WeakMaps.byIdentity();

    public FactFeed(
            KieSession session,
            Supplier<List<FactBinding>> bindings,
            FactIntake intake,
            Limits limits,
            Consumer<String> faults) {
        this.session = session;
        this.bindings = bindings;
        this.intake = intake;
        this.reader = new FactReader(limits, faults);
        this.readingFacts = new ReadingFacts(session, reader, intake);
        this.fleeting = new FleetingFacts(faults);
    }

    /** Takes the facts and the readings that were inserted before the plugin was attached. */
    public void start() {
        session.addEventListener(this);
        for (FactHandle handle : boundFacts(bindings.get())) {
            feedState(handle, handle.getObject());
            readingFacts.takeFound(handle, bindingsOf(handle.getObject(), true));
        }
        inOrder(Stream.of(session), TagReading.class::isInstance)
                .forEach(handle -> take((TagReading) handle.getObject()));
    }

    /** Feeds the state of the facts that are already there, if the bindings have changed from these. */
    public void rebind(List<FactBinding> old) {
        if (old.equals(bindings.get())) {
            return;
        }
        for (FactHandle handle :
                boundFacts(Stream.concat(old.stream(), bindings.get().stream()).toList())) {
            Object fact = handle.getObject();
            // A tag that now takes readings keeps its value, and its holds go on.
            readingFacts.passOver(handle, bindingsOf(fact, true)).forEach(tag -> feeders.remove(tag, handle));
            // What an unchanged binding gave is no newer for the reload.
            List<FactBinding> present = bindingsOf(fact, false);
            Map<String, ?> news = reader.tags(
                    fact,
                    present.stream().filter(binding -> !old.contains(binding)).toList());
            Set<String> tags = new HashSet<>(
                    reader.tags(fact, present.stream().filter(old::contains).toList())
                            .keySet());
            tags.addAll(news.keySet());
            track(handle, fact, tags);
            intake.acceptFact(fact, Input.FACT_REREAD, news, true);
        }
    }

    /** Feeds some tags again, each from the fact that fed it last. */
    public void feedAgain(Predicate<String> chosen) {
        Map.copyOf(feeders).forEach((tag, handle) -> {
            if (chosen.test(tag)) {
                Object fact = handle.getObject();
                Object value = reader.tags(fact, bindingsOf(fact, false)).get(tag);
                intake.acceptFact(fact, Input.FACT_REREAD, Collections.singletonMap(tag, value), true);
            }
        });
    }

    private List<FactHandle> boundFacts(List<FactBinding> among) {
        return among.isEmpty()
                ? List.of()
                : inOrder(
                        session.getEntryPoints().stream(),
                        fact -> among.stream()
                                .anyMatch(binding -> binding.type().isInstance(fact)));
    }

    private static List<FactHandle> inOrder(Stream<? extends EntryPoint> entryPoints, ObjectFilter filter) {
        return entryPoints
                .flatMap(entryPoint -> entryPoint.<FactHandle>getFactHandles(filter).stream())
                .sorted(Comparator.comparingLong(FactHandle::getId))
                .toList();
    }

    @Override
    public void objectInserted(ObjectInsertedEvent event) {
        if (event.getObject() instanceof TagReading reading) {
            take(reading);
        } else {
            take(event.getFactHandle(), event.getObject());
        }
    }

    @Override
    public void objectUpdated(ObjectUpdatedEvent event) {
        take(event.getFactHandle(), event.getObject());
    }

    @Override
    public void objectDeleted(ObjectDeletedEvent event) {
        Object fact = event.getOldObject();
        List<FactBinding> states = bindingsOf(fact, false);
        Fed before = states.isEmpty() ? null : fed.get(event.getFactHandle());
        if (before != null) {
            Set<String> left = track(event.getFactHandle(), fact, Set.of());
            states.stream()
                    .filter(FactBinding::followsState)
                    .findFirst()
                    .ifPresent(binding -> left.forEach(tag ->
                            fleeting.deleted(binding.type(), tag, before.since(), before.modified(), intake.now())));
        }
    }

    private void take(TagReading reading) {
        long stamp = reading.getTime() == null ? Input.NOW : Input.millis(reading.getTime());
        intake.acceptFact(reading, stamp, Collections.singletonMap(reading.getTag(), reading.getValue()), false);
    }

    private void take(FactHandle handle, Object fact) {
        feedState(handle, fact);
        readingFacts.take(handle, fact, bindingsOf(fact, true));
    }

    private List<FactBinding> bindingsOf(Object fact, boolean reading) {
        List<FactBinding> chosen = new ArrayList<>();
        for (FactBinding binding : bindings.get()) {
            if (binding.reading() == reading && binding.type().isInstance(fact)) {
                chosen.add(binding);
            }
        }
        return chosen;
    }

    private void feedState(FactHandle handle, Object fact) {
        List<FactBinding> states = bindingsOf(fact, false);
        if (!states.isEmpty()) {
            Map<String, ?> readings = reader.tags(fact, states);
            track(handle, fact, readings.keySet());
            intake.acceptFact(fact, Input.NOW, readings, true);
        }
    }

    /** Notes the tags that a fact feeds now. Makes null those that it has left, and returns them. */
    private Set<String> track(FactHandle handle, Object fact, Set<String> tags) {
        Fed before = tags.isEmpty()
                ? fed.remove(handle)
                : fed.put(handle, new Fed(Set.copyOf(tags), intake.now(), fed.containsKey(handle)));
        tags.forEach(tag -> feeders.put(tag, handle));
        Map<String, @Nullable Object> left = new HashMap<>();
        for (String tag : before == null ? Set.<String>of() : before.tags()) {
            if (!tags.contains(tag) && feeders.remove(tag, handle)) {
                left.put(tag, null);
            }
        }
        intake.acceptFact(fact, Input.FACT_GONE, left, true);
        return left.keySet();
    }
}
