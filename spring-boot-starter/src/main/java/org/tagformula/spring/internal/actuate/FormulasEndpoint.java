package org.tagformula.spring.internal.actuate;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.tagformula.core.Explanation;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;

/** The Actuator endpoint {@code formulas}: each running formula's value, state and explanation. */
@Endpoint(id = "formulas")
public final class FormulasEndpoint {
    private static final int DEFAULT_LIMIT = 1_000;
    private static final int HIGHEST_LIMIT = 100_000;

    private final FormulaSession session;

    /**
     * The running formulae at one moment.
     *
     * @param truncated whether more are running than the limit lets it list
     */
    public record Report(Instant time, boolean truncated, List<Entry> formulas) implements OperationResponseBody {}

    /**
     * One formula for one device; see {@link FormulaStatus}.
     *
     * @param state {@code error}, {@code holds}, {@code pending} while a call counts down, {@code unknown} while the
     *     value is null, and otherwise {@code idle}
     * @param stale whether its condition has a notification for this device that is {@linkplain Notification#isStale stale}
     * @param missingTags the tags whose being null keeps that so
     */
    public record Entry(
            String text,
            @Nullable String condition,
            @Nullable String computedTag,
            Map<String, String> device,
            @Nullable Object value,
            String state,
            Instant since,
            @Nullable String error,
            @Nullable String warning,
            List<FormulaStatus.Countdown> pending,
            @Nullable Instant shelvedUntil,
            boolean stale,
            List<String> missingTags,
            List<Explanation.Step> explanation) {}

    private record Alarm(@Nullable String condition, Map<String, String> device) {}

    FormulasEndpoint(FormulaSession session) {
        this.session = session;
    }

    /** Lists the formulae, by default up to 1,000. */
    @ReadOperation
    @SuppressWarnings("deprecation") // Boot 3.5 takes a parameter for optional only with Spring's own annotation.
    public Report formulas(@org.springframework.lang.Nullable Integer limit) {
        int most = Objects.requireNonNullElse(limit, DEFAULT_LIMIT);
        if (most < 1 || most > HIGHEST_LIMIT) {
            String reason = "limit must be from 1 to " + HIGHEST_LIMIT;
            throw new InvalidEndpointRequestException(reason, reason);
        }
        List<FormulaStatus> found = session.formulas(most + 1);
        Map<Alarm, List<String>> stale = new HashMap<>();
        for (Notification raised : session.notifications()) {
            if (raised.isStale()) {
                stale.put(new Alarm(raised.getCondition(), raised.getDevice()), raised.getMissingTags());
            }
        }
        return new Report(
                session.now(),
                found.size() > most,
                found.stream()
                        .limit(most)
                        .map(status -> entry(status, stale.get(new Alarm(status.condition(), status.device()))))
                        .toList());
    }

    private static Entry entry(FormulaStatus status, @Nullable List<String> missingTags) {
        return new Entry(
                status.text(),
                status.condition(),
                status.computedTag(),
                status.device(),
                status.value(),
                stateOf(status),
                status.since(),
                status.error(),
                status.warning(),
                status.pending(),
                status.shelvedUntil(),
                missingTags != null,
                Objects.requireNonNullElse(missingTags, List.of()),
                status.explanation().steps());
    }

    private static String stateOf(FormulaStatus status) {
        if (status.error() != null) {
            return "error";
        }
        if (Objects.equals(status.value(), true)) {
            return "holds";
        }
        if (!status.pending().isEmpty()) {
            return "pending";
        }
        return status.value() == null ? "unknown" : "idle";
    }
}
