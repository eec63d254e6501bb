package org.tagformula.drools.internal.kie;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;

/** Notes on facts, which must not outlive them: Drools tells nobody when an event expires or a session is dropped. */
final class WeakMaps {
    private WeakMaps() {}

    /** Returns a thread-safe map whose keys are weak, and compared by identity. */
    static <K, V> Map<K, V> byIdentity() {
        return Caffeine.newBuilder()
                .weakKeys()
                .executor(Runnable::run)
                .<K, V>build()
                .asMap();
    }
}
