package org.tagformula.drools.internal.kie;

import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;
import org.tagformula.core.FormulaEngine;
import org.tagformula.drools.CallFact;
import org.tagformula.drools.Deadline;
import org.tagformula.drools.Formula;
import org.tagformula.drools.Notification;
import org.tagformula.drools.internal.monitor.Step;

/** Shows the monitor's facts in working memory. What a listener of the Drools session throws becomes a fault. */
public final class WorkingMemory extends DefaultRuleRuntimeEventListener {
    /** Deleting a fact whose match was left half made can fail too. */
    private static final int MOST_REPAIRS = 3;

    private final KieSession session;
    private final Consumer<Object> markRestored;
    private final BiConsumer<String, Throwable> faults;
    private final Set<Object> shown = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The last changes, until Drools has taken them in. It drops the rest of a batch when something throws. */
    private List<Step.FactChange> unconfirmed = List.of();

    private int repairs;
    /** The plugin's facts that the application has deleted between firings, by their old handles' order. */
    private final NavigableMap<Long, Object> deleted = new ConcurrentSkipListMap<>();

    /** The facts whose last change no rule has fired on, while the rules may still do so. */
    private Set<Object> unseen = new HashSet<>();
    /** The thread that is changing working memory for the plugin. Only that one can find itself here. */
    private @Nullable Thread changing;

    private @Nullable NextDeadline deadline;

    WorkingMemory(KieSession session, Consumer<Object> markRestored, BiConsumer<String, Throwable> faults) {
        this.markRestored = markRestored;
        this.session = session;
        this.faults = faults;
    }

    public void show(List<Step.FactChange> changes) {
        changes.forEach(this::show);
        if (!changes.isEmpty()) {
            unconfirmed = changes;
            repairs = 0;
            confirmLater();
        }
    }

    private void confirmLater() {
        session.submit(drools -> unconfirmed = List.of());
    }

    private void show(Step.FactChange change) {
        Object fact = change.fact();
        unseen.add(fact);
        FactHandle handle = change.kind() == Step.Kind.UPDATE ? session.getFactHandle(fact) : null;
        if (handle != null) {
            guard(() -> session.update(handle, fact, change.properties().toArray(String[]::new)));
        } else if (change.kind() == Step.Kind.DELETE) {
            shown.remove(fact);
            delete(fact);
        } else if (change.kind() == Step.Kind.INSERT || !(fact instanceof Notification)) {
            // A result that a rule has deleted comes back when it changes.
            shown.add(fact);
            insert(fact);
        }
    }

    void showDeadline(long instant, LongSupplier now) {
        if (deadline != null && deadline.at != instant) {
            shown.remove(deadline);
            delete(deadline);
            deadline = null;
        }
        if (deadline == null && instant != FormulaEngine.NEVER) {
            deadline = new NextDeadline(instant, now);
            shown.add(deadline);
            insert(deadline);
        }
    }

    static boolean isPluginFact(@Nullable Object fact) {
        return fact instanceof Formula
                || fact instanceof CallFact
                || fact instanceof Notification
                || fact instanceof Deadline;
    }

    @Override
    public void objectDeleted(ObjectDeletedEvent event) {
        if (isPluginFact(event.getOldObject())
                && !Thread.currentThread().equals(changing)
                && !Agendas.isInConsequence(session)) {
            deleted.put(event.getFactHandle().getId(), event.getOldObject());
            Agendas.interrupt(session);
        }
    }

    void markSeen(Match firing) {
        if (!unseen.isEmpty()) {
            firing.getObjects().stream().filter(WorkingMemory::isPluginFact).forEach(unseen::remove);
        }
    }

    void markSeen() {
        unseen = new HashSet<>();
    }

    /**
     * Inserts again what the application has deleted, and returns whether there was any. Each is marked as restored, so
     * that rules can tell it from news, unless they are yet to see its last change.
     */
    public boolean putBack() {
        if (!shown.isEmpty()) {
            Agendas.awaitChange(session);
        }
        if (deleted.isEmpty()) {
            return false;
        }
        for (Map.Entry<Long, Object> next; (next = deleted.pollFirstEntry()) != null; ) {
            Object fact = next.getValue();
            if (shown.contains(fact) && session.getFactHandle(fact) == null) {
                if (!unseen.contains(fact)) {
                    markRestored.accept(fact);
                }
                insert(fact);
            }
        }
        return true;
    }

    private void insert(Object fact) {
        guard(() -> session.insert(fact));
    }

    void delete(Object fact) {
        guard(() -> Optional.ofNullable(session.getFactHandle(fact)).ifPresent(session::delete));
    }

    private void guard(Runnable change) {
        changing = Thread.currentThread();
        try {
            change.run();
        } catch (RuntimeException | AssertionError | LinkageError e) {
            if (Agendas.isAlive(session)) {
                faults.accept("a listener of the Drools session failed: " + e, e);
            }
        } finally {
            changing = null;
        }
    }

    /** Inserts the last changed facts afresh if Drools may have dropped their changes, and returns whether it did. */
    public boolean repair() {
        if (unconfirmed.isEmpty() || repairs++ >= MOST_REPAIRS) {
            return false;
        }
        unconfirmed.stream().map(Step.FactChange::fact).filter(shown::contains).forEach(fact -> {
            delete(fact);
            insert(fact);
        });
        confirmLater();
        return true;
    }

    public void deleteAll() {
        shown.forEach(this::delete);
    }
}
