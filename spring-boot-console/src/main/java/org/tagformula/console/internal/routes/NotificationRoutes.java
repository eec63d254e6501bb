package org.tagformula.console.internal.routes;

import java.util.List;
import java.util.Map;
import org.tagformula.console.internal.http.Refusal;
import org.tagformula.console.internal.http.Request;
import org.tagformula.console.internal.http.Route;
import org.tagformula.drools.Notification;
import org.tagformula.drools.Severity;

/** Lists the raised notifications. It filters and sorts a copy, under no lock of the session's. */
public final class NotificationRoutes {
    static final String NOT_RAISED = "no such notification is raised";

    private final Plant plant;
    private final Trends trends;

    private enum Order {
        OLDEST,
        URGENT
    }

    private enum State {
        UNACKNOWLEDGED,
        ACKNOWLEDGED,
        LATCHED,
        STALE,
        SHELVED,
        SUPPRESSED;

        boolean isOf(Notification raised) {
            return switch (this) {
                case UNACKNOWLEDGED -> !raised.isAcknowledged();
                case ACKNOWLEDGED -> raised.isAcknowledged();
                case LATCHED -> raised.isLatched();
                case STALE -> raised.isStale();
                case SHELVED -> raised.isShelved();
                case SUPPRESSED -> raised.isSuppressed();
            };
        }
    }

    /** What a bulk acknowledgement says of each notification. */
    private record Seen(String id, String severity) {}

    public NotificationRoutes(Plant plant, Trends trends) {
        this.plant = plant;
        this.trends = trends;
    }

    public List<Route> routes() {
        return List.of(
                Route.get("/notifications", this::list),
                Route.get("/notifications/unacknowledged", this::unacknowledged),
                Route.get("/notifications/*", request -> NotificationView.of(one(request))),
                Route.get("/notifications/*/trend", request -> trends.of(one(request))));
    }

    private List<NotificationView> list(Request request) {
        List<Notification> found = matching(request);
        if (request.choice("order", Order.values()) == Order.URGENT) {
            found = Urgency.mostUrgentFirst(found);
        }
        return request.page(found, Integer.MAX_VALUE).stream()
                .map(NotificationView::of)
                .toList();
    }

    /** One that is held back must come back as news, so it is left out unless it is asked for by that state. */
    private List<Seen> unacknowledged(Request request) {
        State state = request.choice("state", State.values());
        boolean heldBack = state == State.SHELVED || state == State.SUPPRESSED;
        return matching(request).stream()
                .filter(raised -> !raised.isAcknowledged() && Urgency.isHeldBack(raised) == heldBack)
                .map(raised -> new Seen(raised.getId(), raised.getSeverity().label()))
                .toList();
    }

    private List<Notification> matching(Request request) {
        String condition = request.text("condition");
        Map<String, String> device = request.device();
        Severity least = request.choice("severity", Severity.values());
        State state = request.choice("state", State.values());
        return plant.session().notifications().stream()
                .filter(raised -> condition == null || condition.equals(raised.getCondition()))
                .filter(raised ->
                        device.isEmpty() || raised.getDevice().entrySet().containsAll(device.entrySet()))
                .filter(raised -> least == null || raised.getSeverity().compareTo(least) >= 0)
                .filter(raised -> state == null || state.isOf(raised))
                .filter(request.search(raised -> raised.getCondition() + " "
                        + String.join(" ", raised.getDevice().values()) + " " + raised.getMessage()))
                .toList();
    }

    private Notification one(Request request) {
        String id = request.id();
        return plant.session().notifications().stream()
                .filter(raised -> raised.getId().equals(id))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound(NOT_RAISED));
    }
}
