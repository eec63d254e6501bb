package org.tagformula.console.internal.routes;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tagformula.console.internal.http.Request;
import org.tagformula.console.internal.http.Route;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.monitor.Survey;

/** Lists the conditions, with the computed tags and the rules' formulae, and the devices that they run for. */
public final class ConditionRoutes {
    private final Plant plant;

    /** A device can be in several of these at once. */
    enum State {
        RAISED,
        PENDING,
        SHELVED,
        ERROR,
        UNKNOWN;

        boolean isOf(Survey.Device device) {
            return switch (this) {
                case RAISED -> device.raised();
                case PENDING -> device.pending() != null;
                case SHELVED -> device.shelvedUntil() != null;
                case ERROR -> device.error() != null;
                case UNKNOWN -> device.value() == null && device.error() == null;
            };
        }

        long countIn(Survey.Entry entry) {
            return entry.devices().stream().filter(this::isOf).count();
        }
    }

    private record Condition(
            String kind,
            String name,
            String formula,
            @Nullable String clearWhen,
            @Nullable String severity,
            int devices,
            long raised,
            long pending,
            long shelved,
            long error,
            long unknown) {}

    private record Device(
            String kind,
            String condition,
            Map<String, String> device,
            @Nullable Object value,
            boolean raised,
            FormulaStatus.@Nullable Countdown pending,
            @Nullable Instant shelvedUntil,
            @Nullable String error) {}

    private record Found(Survey.Entry entry, Survey.Device device) {
        String words() {
            return entry.name() + " " + String.join(" ", device.device().values());
        }

        Device view() {
            return new Device(
                    kindOf(entry),
                    entry.name(),
                    device.device(),
                    device.value(),
                    device.raised(),
                    device.pending(),
                    device.shelvedUntil(),
                    device.error());
        }
    }

    public ConditionRoutes(Plant plant) {
        this.plant = plant;
    }

    public List<Route> routes() {
        return List.of(
                Route.get("/conditions", this::conditions),
                Route.get("/devices", this::devices),
                Route.get("/unmatched", request -> request.page(plant.session().unmatched(), 1_000)));
    }

    private List<Condition> conditions(Request request) {
        List<Survey.Entry> found = plant.survey().stream()
                .filter(request.search(entry -> entry.name() + " " + entry.formula()))
                .sorted(Comparator.comparing(Survey.Entry::kind))
                .toList();
        return request.page(found, 1_000).stream().map(ConditionRoutes::summary).toList();
    }

    private static Condition summary(Survey.Entry entry) {
        Severity severity = entry.severity();
        return new Condition(
                kindOf(entry),
                entry.name(),
                entry.formula(),
                entry.clearWhen(),
                severity == null ? null : severity.label(),
                entry.devices().size(),
                State.RAISED.countIn(entry),
                State.PENDING.countIn(entry),
                State.SHELVED.countIn(entry),
                State.ERROR.countIn(entry),
                State.UNKNOWN.countIn(entry));
    }

    private List<Device> devices(Request request) {
        String condition = request.text("condition");
        State state = request.choice("state", State.values());
        Predicate<Found> searched = request.search(Found::words);
        List<Found> found = new ArrayList<>();
        for (Survey.Entry entry : plant.survey()) {
            if (condition == null || condition.equals(entry.name())) {
                entry.devices().stream()
                        .filter(device -> state == null || state.isOf(device))
                        .map(device -> new Found(entry, device))
                        .filter(searched)
                        .forEach(found::add);
            }
        }
        if (state == State.PENDING) {
            found.sort(Comparator.comparing(
                    one -> Objects.requireNonNull(one.device().pending()).dueAt()));
        }
        return request.page(found, 1_000).stream().map(Found::view).toList();
    }

    private static String kindOf(Survey.Entry entry) {
        return Request.label(entry.kind());
    }
}
