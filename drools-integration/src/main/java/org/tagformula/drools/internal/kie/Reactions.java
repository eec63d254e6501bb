package org.tagformula.drools.internal.kie;

import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;

/** Tells what follows from the instant that is shown: which firings, by the changes that led to them, and which facts. */
final class Reactions implements RuleRuntimeEventListener {
    private final KieSession session;
    /** Whether the caller is firing the rules, in an instant, and is no consequence that has another cause. */
    private final BooleanSupplier mayFollow;
    /** Which changes follow from the instant, counted from {@code firstChange}. */
    private final BitSet following = new BitSet();

    private final Set<Class<?>> typesChanged = new HashSet<>();
    private long firstChange;
    private long lastChange;
    /** Whether the changes since {@code lastChange} follow from it. */
    private boolean follows;

    Reactions(KieSession session, BooleanSupplier mayFollow) {
        this.session = session;
        this.mayFollow = mayFollow;
    }

    /** Begins an instant. The changes made before the next rule fires are its own. */
    void begin() {
        following.clear();
        typesChanged.clear();
        firstChange = Agendas.nextChangeNumber(session);
        lastChange = firstChange;
        follows = true;
    }

    /** Returns whether a match that is about to fire follows from the instant, as its changes then do. */
    boolean include(Match match) {
        pause();
        long cause = Agendas.changeNumberOf(match) - firstChange;
        follows = cause >= 0 && following.get((int) cause);
        return follows;
    }

    /** Notes that the changes from now until the next firing are the application's own. */
    void pause() {
        long now = Agendas.nextChangeNumber(session);
        following.set((int) (lastChange - firstChange), (int) (now - firstChange), follows);
        lastChange = now;
        follows = false;
    }

    /** Returns whether a rule looks at any kind of fact that the instant has changed, directly or through other rules. */
    boolean concern(Rule rule) {
        return BuiltRules.typesSeenBy(rule)
                .anyMatch(seen -> typesChanged.stream().anyMatch(seen::isAssignableFrom));
    }

    @Override
    public void objectInserted(ObjectInsertedEvent event) {
        note(event.getObject());
    }

    @Override
    public void objectUpdated(ObjectUpdatedEvent event) {
        note(event.getObject());
    }

    @Override
    public void objectDeleted(ObjectDeletedEvent event) {
        note(event.getOldObject());
    }

    private void note(Object fact) {
        if (mayFollow.getAsBoolean()) {
            typesChanged.add(fact.getClass());
        }
    }
}
