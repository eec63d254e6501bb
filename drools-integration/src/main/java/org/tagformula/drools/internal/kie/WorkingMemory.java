package org.tagformula.drools.internal.kie;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.drools.Notification;
import org.tagformula.drools.internal.monitor.Step;

/** Shows the monitor's facts in working memory. What a listener of the Drools session throws becomes a fault. */
public final class WorkingMemory {
    /** Deleting a fact whose match was left half made can fail too. */
    private static final int MOST_REPAIRS = 3;

    private final KieSession session;
    private final BiConsumer<String, Throwable> faults;
    private final Set<Object> shown = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The last changes, until Drools has taken them in. It drops the rest of a batch when something throws. */
    private List<Step.FactChange> unconfirmed = List.of();

    private int repairs;

    public WorkingMemory(KieSession session, BiConsumer<String, Throwable> faults) {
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

    void insert(Object fact) {
        guard(() -> session.insert(fact));
    }

    void delete(Object fact) {
        guard(() -> Optional.ofNullable(session.getFactHandle(fact)).ifPresent(session::delete));
    }

    private void guard(Runnable change) {
        try {
            change.run();
        } catch (RuntimeException | AssertionError | LinkageError e) {
            if (Agendas.isAlive(session)) {
                faults.accept("a listener of the Drools session failed: " + e, e);
            }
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
