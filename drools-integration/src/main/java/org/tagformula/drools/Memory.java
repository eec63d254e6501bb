package org.tagformula.drools;

import java.util.IdentityHashMap;
import java.util.List;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** The plugin's facts in working memory. */
final class Memory {
    private final KieSession session;
    private final IdentityHashMap<Object, FactHandle> handles = new IdentityHashMap<>();
    private boolean changed;

    Memory(KieSession session) {
        this.session = session;
    }

    void insert(Object fact) {
        handles.put(fact, session.insert(fact));
        changed = true;
    }

    /** Inserts a fact that a rule of the plugin's will delete. */
    void post(Object fact) {
        session.insert(fact);
        changed = true;
    }

    /** Tells Drools which properties have changed. A fact that a rule has deleted comes back, if it is to. */
    void update(Object fact, List<String> properties, boolean restoreIfDeleted) {
        if (properties.isEmpty()) {
            return;
        }
        FactHandle handle = handles.get(fact);
        if (handle != null && session.getFactHandle(fact) != null) {
            session.update(handle, fact, properties.toArray(String[]::new));
            changed = true;
        } else if (restoreIfDeleted) {
            insert(fact);
        }
    }

    void delete(Object fact) {
        FactHandle handle = handles.remove(fact);
        if (handle != null && session.getFactHandle(fact) != null) {
            session.delete(handle);
            changed = true;
        }
    }

    void deleteAll() {
        List.copyOf(handles.keySet()).forEach(this::delete);
    }

    /** Returns whether rules have anything new to see since this was last asked. */
    boolean takeChanged() {
        boolean result = changed;
        changed = false;
        return result;
    }
}
