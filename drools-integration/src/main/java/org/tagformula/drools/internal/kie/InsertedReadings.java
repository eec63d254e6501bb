package org.tagformula.drools.internal.kie;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieRuntime;
import org.kie.api.runtime.KieSession;
import org.tagformula.drools.TagReading;

/** Keeps each {@link TagReading} in working memory until the rules have had their turn with it. */
public final class InsertedReadings extends DefaultRuleRuntimeEventListener {
    /** Those of every session, since a rule's condition cannot ask which session it is in. */
    private static final Set<Object> TAKEN = Collections.newSetFromMap(WeakMaps.byIdentity());

    private final KieSession session;
    private final List<Object> arrived = new ArrayList<>();

    InsertedReadings(KieSession session) {
        this.session = session;
    }

    public static boolean isTaken(TagReading reading) {
        return TAKEN.contains(reading);
    }

    /** Refuses a reading that nothing would apply. */
    public static void requireAttached(KieRuntime session) {
        if (RuleTurns.of(session) == null) {
            throw new IllegalStateException(
                    "a TagReading was inserted into a session that the plugin is not attached to:"
                            + " call TagFormula.join. A stateless session has no history; give it TagFormula.statelessFacts");
        }
    }

    void start() {
        session.addEventListener(this);
        List.copyOf(session.getObjects(TagReading.class::isInstance)).forEach(this::take);
    }

    @Override
    public void objectInserted(ObjectInsertedEvent event) {
        if (event.getObject() instanceof TagReading reading) {
            take(reading);
        }
    }

    private void take(Object reading) {
        TAKEN.add(reading);
        // This follows the insertion through Drools' queue, so the rules have the fact by then.
        session.submit(drools -> arrived.add(reading));
    }

    /** Deletes those that have reached the rules, and returns whether there were any. */
    boolean deleteFrom(WorkingMemory memory) {
        boolean any = !arrived.isEmpty();
        for (Object reading : arrived) {
            memory.delete(reading);
            TAKEN.remove(reading);
        }
        arrived.clear();
        return any;
    }
}
