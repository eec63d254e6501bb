package org.tagformula.samples.alarms;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;
import org.tagformula.drools.Severity;

/** All that the page shows, in one answer of bounded size. */
@RestController
final class OverviewController {
    private static final int MOST_NOTIFICATIONS = 200;
    private static final int MOST_FORMULAE = 2_000;
    private static final Comparator<NotificationView> MOST_URGENT_FIRST = Comparator.comparing(
                    (NotificationView view) -> view.shelvedUntil() != null || view.suppressed())
            .thenComparing(
                    view -> Severity.valueOf(view.severity().toUpperCase(Locale.ROOT)), Comparator.reverseOrder())
            .thenComparing(NotificationView::raisedAt);

    private final FormulaSession session;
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
            List<Failure> failures) {}

    OverviewController(FormulaSession session, Environment environment) {
        this.session = session;
        this.simulated = environment.getProperty("alarms.simulate", Boolean.class, false);
    }

    @GetMapping("/overview")
    Overview overview() {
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
        // Copied before they are sorted, since a rule may change a notification at any moment.
        List<NotificationView> shown = raised.stream()
                .map(NotificationView::of)
                .sorted(MOST_URGENT_FIRST)
                .limit(MOST_NOTIFICATIONS)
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
                failures);
    }
}
