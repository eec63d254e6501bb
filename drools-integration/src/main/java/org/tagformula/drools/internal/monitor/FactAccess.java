package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.core.internal.engine.RunningFormula;
import org.tagformula.core.internal.engine.TemporalCall;
import org.tagformula.drools.CallFact;
import org.tagformula.drools.Formula;
import org.tagformula.drools.Notification;
import org.tagformula.drools.Severity;

/** The ways to make and change facts, which the API keeps to its own package and hands to each session. */
public record FactAccess(
        Maker<RunningFormula, Formula> newFormula,
        BiFunction<Formula, RunningFormula, List<String>> refreshFormula,
        Function<String, Maker<TemporalCall, CallFact>> newCallFact,
        BiFunction<CallFact, TemporalCall, List<String>> refreshCallFact,
        NotificationMaker newNotification,
        NotificationMarker markNotification,
        ProgressMarker markProgress,
        BiConsumer<Notification, List<String>> markMissingTags,
        Consumer<Object> markRestored) {

    public interface Maker<S, F> {
        F make(S source, Map<String, String> device, boolean restored);
    }

    public interface NotificationMaker {
        Notification make(
                String id,
                String condition,
                Map<String, String> device,
                Instant raisedAt,
                Severity severity,
                String message,
                Explanation explanation,
                boolean restored,
                Runnable onChange);
    }

    public interface ProgressMarker {
        void mark(Notification notification, Severity severity, @Nullable String acknowledgedBy, boolean latched);
    }

    public interface NotificationMarker {
        void mark(
                Notification notification,
                boolean acknowledged,
                boolean suppressed,
                boolean stale,
                @Nullable Instant shelvedUntil);
    }
}
