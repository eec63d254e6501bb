package org.tagformula.console.internal.routes;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;
import org.tagformula.console.internal.http.Refusal;
import org.tagformula.console.internal.http.Request;
import org.tagformula.console.internal.http.Route;
import org.tagformula.core.Limits;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionTag;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.Readings;

/** Takes readings, and lists the tags that they have set. */
public final class TagRoutes {
    private final Plant plant;
    private final Supplier<PayloadReader> payloads;
    private final boolean firesRules;

    private record Receipt(int accepted) {}

    /** An application that fires its own session must not have it fired between two of its inserts. */
    public TagRoutes(Plant plant, Limits limits, boolean joined) {
        this.firesRules = !joined;
        this.plant = plant;
        this.payloads = SingletonSupplier.of(
                () -> PayloadReader.builder(plant.session()).limits(limits).build());
    }

    public List<Route> routes() {
        return List.of(Route.get("/tags", this::list), Route.post("/readings", this::accept));
    }

    private List<SessionTag> list(Request request) {
        String after = request.text("after");
        Predicate<String> follows = name -> after == null || name.compareTo(after) > 0;
        return plant.session().tags(follows.and(request.search(name -> name)), request.limit(1_000));
    }

    /**
     * Takes an envelope, or with a topic any device's message. It answers once the readings that are due have applied, so
     * that the next request sees their effect.
     */
    private Receipt accept(Request request) {
        FormulaSession session = plant.session();
        PayloadReader reader = payloads.get();
        String topic = request.text("topic");
        if (request.has("topic") && (topic == null || topic.isBlank())) {
            throw Refusal.badRequest("the topic is empty");
        }
        try {
            List<Readings> all = topic == null
                    ? List.of(reader.convert(Readings.fromJson(request.body())))
                    : reader.read(topic, request.body());
            all.forEach(readings -> readings.sendTo(session));
            if (firesRules) {
                session.fire();
            }
            return new Receipt(
                    all.stream().mapToInt(readings -> readings.data().size()).sum());
        } catch (IllegalArgumentException e) {
            throw Refusal.badRequest(e.getMessage());
        }
    }
}
