package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.AgendaFilter;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.Limits;
import org.tagformula.drools.Fault;
import org.tagformula.drools.internal.monitor.FactAccess;
import org.tagformula.drools.internal.outlet.OutletOptions;

/** What a session's builder was told. */
public record SessionOptions(
        OutletOptions outlets,
        List<Consumer<Fault>> faultListeners,
        Consumer<Diagnostic> warningListener,
        Duration allowedLateness,
        Map<String, Duration> catchUps,
        Limits limits,
        Firing firing,
        List<Runnable> dueListeners,
        @Nullable InstantSource clock,
        @Nullable AgendaFilter filter,
        FactAccess facts) {
    /** Who fires the rules. */
    public enum Firing {
        /** The plugin: on its own thread, or on a pseudo clock whenever a call waits. */
        PLUGIN,
        /** The application, and any call that waits. */
        MANUAL,
        /** The application, and a command only where that cannot disturb the application. */
        JOINED
    }
}
