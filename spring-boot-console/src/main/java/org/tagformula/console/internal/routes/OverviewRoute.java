package org.tagformula.console.internal.routes;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.console.internal.http.Route;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;
import org.tagformula.drools.UnmatchedTagReport;

/** The most urgent notifications, and the holds, shelves and errors of the first formulae, in one answer of bounded size. */
public final class OverviewRoute {
    private static final int MOST_NOTIFICATIONS = 200;
    private static final int MOST_UNMATCHED = 50;
    private static final int MOST_FORMULAE = 2_000;

    private final Plant plant;
    private final boolean simulated;

    record Hold(
            @Nullable String condition,
            @Nullable String computedTag,
            Map<String, String> device,
            String text,
            Instant since,
            Instant dueAt) {}

    record Shelf(String condition, Map<String, String> device, Instant until) {}

    record Failure(
            @Nullable String condition,
            @Nullable String computedTag,
            Map<String, String> device,
            String text,
            String error) {}

    record Overview(
            Instant time,
            boolean simulated,
            long readings,
            int raised,
            boolean partial,
            List<NotificationView> notifications,
            List<Hold> holds,
            Set<Shelf> shelves,
            List<Failure> failures,
            List<UnmatchedTagReport> unmatched) {}

    public OverviewRoute(Plant plant, boolean simulated) {
        this.plant = plant;
        this.simulated = simulated;
    }

    public List<Route> routes() {
        return List.of(Route.get("/overview", request -> overview(plant.session())));
    }

    private Overview overview(FormulaSession session) {
        List<Notification> raised = session.notifications();
        List<FormulaStatus> formulae = session.formulas(MOST_FORMULAE + 1);
        List<Hold> holds = new ArrayList<>();
        Set<Shelf> shelves = new LinkedHashSet<>();
        List<Failure> failures = new ArrayList<>();
        for (FormulaStatus formula : formulae) {
            String condition = formula.condition();
            String tag = formula.computedTag();
            formula.pending()
                    .forEach(call -> holds.add(
                            new Hold(condition, tag, formula.device(), call.text(), call.since(), call.dueAt())));
            if (condition != null && formula.shelvedUntil() != null) {
                shelves.add(new Shelf(condition, formula.device(), formula.shelvedUntil()));
            }
            String error = formula.error() != null ? formula.error() : formula.warning();
            if (error != null) {
                failures.add(new Failure(condition, tag, formula.device(), formula.text(), error));
            }
        }
        holds.sort(Comparator.comparing(Hold::dueAt));
        List<NotificationView> shown = Urgency.sorted(raised, Urgency::bySeverity).stream()
                .limit(MOST_NOTIFICATIONS)
                .map(NotificationView::of)
                .toList();
        return new Overview(
                session.now(),
                simulated,
                session.stats().readings().total(),
                raised.size(),
                raised.size() > MOST_NOTIFICATIONS || formulae.size() > MOST_FORMULAE,
                shown,
                holds,
                shelves,
                failures,
                session.unmatched().stream().limit(MOST_UNMATCHED).toList());
    }
}
