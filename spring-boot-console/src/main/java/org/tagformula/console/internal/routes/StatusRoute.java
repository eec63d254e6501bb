package org.tagformula.console.internal.routes;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tagformula.console.internal.http.Access;
import org.tagformula.console.internal.http.Route;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import org.tagformula.drools.SessionStats;
import org.tagformula.drools.Severity;
import org.tagformula.spring.internal.Monitored;
import org.tagformula.spring.internal.actuate.FormulaHealth;

/** What heads the page: how much is raised, who is looking, and whatever keeps the service from seeing or from telling. */
public final class StatusRoute {
    private final Plant plant;
    private final List<Monitored> parts;
    private final boolean simulated;
    private final BlindSpots blindSpots = new BlindSpots();

    /** A cause of trouble, by the name that health gives it. */
    private record Problem(String name, String detail) {}

    /** The counts, of which {@code unacknowledged} is by severity and leaves out what is shelved or suppressed. */
    private record Counts(long readings, long undeliveredEvents, int raised, Map<String, Integer> unacknowledged) {}

    private record Status(
            Instant time,
            List<Problem> problems,
            @Nullable Counts counts,
            boolean simulated,
            @Nullable String user,
            boolean mayOperate,
            Access.@Nullable Csrf csrf) {}

    public StatusRoute(Plant plant, List<Monitored> parts, boolean simulated) {
        this.plant = plant;
        this.parts = parts;
        this.simulated = simulated;
    }

    public List<Route> routes() {
        return List.of(Route.get("/status", request -> status(request.visitor())));
    }

    private Status status(Access.Visitor visitor) {
        FormulaSession session = plant.hasSession() ? plant.session() : null;
        return new Status(
                session == null ? Instant.now() : session.now(),
                problems(session),
                session == null ? null : counts(session),
                simulated,
                visitor.name(),
                visitor.whyNotOperate() == null,
                visitor.csrf());
    }

    private List<Problem> problems(@Nullable FormulaSession session) {
        List<Problem> problems = new ArrayList<>();
        FormulaHealth.of(session, parts).causes().forEach((name, cause) -> {
            Collection<?> details = cause instanceof Collection<?> several ? several : List.of(cause);
            details.forEach(detail -> problems.add(new Problem(name, detail.toString())));
        });
        if (session == null) {
            problems.add(new Problem("session", Plant.NO_SESSION));
            return problems;
        }
        blindSpots
                .find(session.stats(), plant.survey(), session.now())
                .forEach((name, detail) -> problems.add(new Problem(name, detail)));
        return problems;
    }

    private static Counts counts(FormulaSession session) {
        List<Notification> raised = session.notifications();
        Map<String, Integer> unacknowledged = new LinkedHashMap<>();
        Map<Severity, Integer> bySeverity = new TreeMap<>(Comparator.reverseOrder());
        raised.stream()
                .filter(one -> !one.isAcknowledged() && !Urgency.isHeldBack(one))
                .forEach(one -> bySeverity.merge(one.getSeverity(), 1, Integer::sum));
        bySeverity.forEach((severity, count) -> unacknowledged.put(severity.label(), count));
        SessionStats stats = session.stats();
        return new Counts(stats.readings().total(), stats.undeliveredEvents(), raised.size(), unacknowledged);
    }
}
