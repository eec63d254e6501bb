package org.tagformula.drools.internal;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.kie.api.runtime.KieRuntime;
import org.kie.api.runtime.KieSession;

/** Knows which sessions have the plugin attached. */
public final class Attachments {
    private static final Set<KieRuntime> ATTACHED =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private Attachments() {}

    public static void add(KieSession session) {
        if (!ATTACHED.add(session)) {
            throw new IllegalStateException(
                    "the plugin is already attached to this session; use the handle that it returned");
        }
    }

    public static void remove(KieSession session) {
        ATTACHED.remove(session);
    }

    /** Refuses a reading that nothing would apply. */
    public static void require(KieRuntime session) {
        if (!ATTACHED.contains(session)) {
            throw new IllegalStateException(
                    "a TagReading was inserted into a session that the plugin is not attached to:"
                            + " call TagFormula.attach. A stateless session has no history; give it TagFormula.statelessFacts");
        }
    }
}
