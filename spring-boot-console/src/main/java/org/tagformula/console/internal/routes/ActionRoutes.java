package org.tagformula.console.internal.routes;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.console.internal.http.Refusal;
import org.tagformula.console.internal.http.Request;
import org.tagformula.console.internal.http.Route;
import org.tagformula.core.Intervals;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import org.tagformula.drools.Severity;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.JsonNode;

/** Acknowledges and shelves, in the name of whoever is signed in. */
public final class ActionRoutes {
    private static final Duration LONGEST_SHELF = Duration.ofDays(7);
    private static final int LONGEST_NOTE = 1_000;
    private static final String SHELF =
            "expected {\"condition\": \"low-flow\", \"device\": {\"pump\": \"P1\"}, \"duration\": \"1h\"}";
    private static final String BULK =
            "expected {\"notifications\": [{\"id\": \"...\", \"severity\": \"alarm\"}], \"comment\": \"...\"}";

    private final Plant plant;

    /** What became of the notifications of a bulk acknowledgement. */
    private record Receipt(int acknowledged, int escalated, int cleared) {}

    public ActionRoutes(Plant plant) {
        this.plant = plant;
    }

    public List<Route> routes() {
        return List.of(
                Route.post("/notifications/*/acknowledge", this::acknowledgeOne),
                Route.post("/notifications/acknowledge", this::acknowledgeMany),
                Route.post("/shelves", this::shelve));
    }

    private @Nullable Object acknowledgeOne(Request request) {
        JsonNode body = bodyOf(request);
        if (!plant.session().acknowledge(request.id(), by(request, body), note(body, "comment"))) {
            throw Refusal.notFound(NotificationRoutes.NOT_RAISED);
        }
        return null;
    }

    /** One that has become more severe than the operator saw it is news, and stays unacknowledged. */
    private Receipt acknowledgeMany(Request request) {
        JsonNode body = bodyOf(request);
        if (!body.path("notifications").isArray()) {
            throw Refusal.badRequest(BULK);
        }
        Map<String, Severity> seen = new HashMap<>();
        body.path("notifications").forEach(one -> seen.put(text(one.path("id"), BULK), severity(one)));
        FormulaSession session = plant.session();
        List<Notification> raised = session.notifications().stream()
                .filter(one -> seen.containsKey(one.getId()))
                .toList();
        List<String> ids = raised.stream()
                .filter(one -> one.getSeverity().compareTo(seen.get(one.getId())) <= 0)
                .map(Notification::getId)
                .toList();
        int acknowledged = session.acknowledge(ids, by(request, body), note(body, "comment"));
        int escalated = raised.size() - ids.size();
        return new Receipt(acknowledged, escalated, seen.size() - acknowledged - escalated);
    }

    /** A shelf belongs to a condition and a device, since it outlasts any one notification. */
    private @Nullable Object shelve(Request request) {
        JsonNode body = bodyOf(request);
        if (body.hasNonNull("device") && !body.path("device").isObject()) {
            throw Refusal.badRequest(SHELF);
        }
        Map<String, String> device = new HashMap<>();
        body.path("device").forEachEntry((name, value) -> device.put(name, text(value, SHELF)));
        String condition = text(body.path("condition"), SHELF);
        Duration length = lengthOf(text(body.path("duration"), SHELF));
        FormulaSession session = plant.session();
        if (!session.shelve(condition, device, session.now().plus(length), by(request, body), note(body, "comment"))) {
            throw Refusal.notFound("that condition is not running for that device");
        }
        plant.expireSurvey();
        return null;
    }

    /** What is no JSON is taken as an empty body: a route that needs more then says what it expects. */
    private static JsonNode bodyOf(Request request) {
        try {
            return Json.read(request.body());
        } catch (IllegalArgumentException e) {
            return Json.newObject();
        }
    }

    /** Only where nobody signs in may a request give a name of its own. */
    private static @Nullable String by(Request request, JsonNode body) {
        String user = request.visitor().name();
        return user != null ? user : note(body, "by");
    }

    private static @Nullable String note(JsonNode body, String key) {
        String note = body.hasNonNull(key)
                ? text(body.path(key), key + " must be a string").strip()
                : "";
        if (note.length() > LONGEST_NOTE) {
            throw Refusal.badRequest(key + " is over " + LONGEST_NOTE + " characters");
        }
        return note.isEmpty() ? null : note;
    }

    /** Takes a whole number too, as in {@code {"pump": 7}}. */
    private static String text(JsonNode value, String expected) {
        if (!value.isValueNode() || value.isNull() || (value.isNumber() && !value.canConvertToLong())) {
            throw Refusal.badRequest(expected);
        }
        return value.isNumber() ? Long.toString(value.longValue()) : value.asString();
    }

    private static Severity severity(JsonNode seen) {
        String label = text(seen.path("severity"), BULK);
        return Arrays.stream(Severity.values())
                .filter(severity -> severity.label().equals(label))
                .findFirst()
                .orElseThrow(() -> Refusal.badRequest("\"" + label + "\" is no severity"));
    }

    private static Duration lengthOf(String interval) {
        try {
            Duration length = Intervals.parse(interval);
            if (length.compareTo(LONGEST_SHELF) > 0) {
                throw Refusal.badRequest("a shelf lasts at most " + Intervals.format(LONGEST_SHELF));
            }
            return length;
        } catch (IllegalArgumentException e) {
            throw Refusal.badRequest(e.getMessage());
        }
    }
}
