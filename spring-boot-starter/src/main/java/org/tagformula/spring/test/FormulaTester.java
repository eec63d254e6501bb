package org.tagformula.spring.test;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import org.tagformula.drools.NotificationEvent;

/**
 * Drives the application's session in a test. Each step returns once the rules have fired and the listeners have run.
 *
 * <pre>{@code
 * formulas.accept("flow", 12).advance(Duration.ofHours(1));
 * assertThat(formulas.raised()).containsExactly("high-flow");
 * }</pre>
 *
 * <p>With {@code formula.drools.join}, {@link #raised} and {@link #events} fire no rule, so they show what the steps and
 * the application's own firing have done.
 *
 * @see AutoConfigureFormulaTester
 */
public final class FormulaTester {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final FormulaSession session;
    private final boolean joined;
    private final List<NotificationEvent> events = new CopyOnWriteArrayList<>();

    FormulaTester(FormulaSession session, Environment environment) {
        this.session = session;
        this.joined = environment.getProperty("formula.drools.join", Boolean.class, false);
    }

    /** Gives a tag a reading, now. */
    public FormulaTester accept(String tag, @Nullable Object value) {
        session.accept(tag, value);
        return settle(true);
    }

    /** Gives readings that apply together, now. */
    public FormulaTester accept(Map<String, ?> readings) {
        session.accept(readings);
        return settle(true);
    }

    /** Moves time forward, through every deadline on the way. */
    public FormulaTester advance(Duration duration) {
        session.advance(duration);
        return settle(true);
    }

    /** Returns the condition of each notification that is raised now, oldest first. */
    public List<String> raised() {
        settle(!joined);
        return session.notifications().stream().map(Notification::getCondition).toList();
    }

    /** Returns every raise and clear that listeners have been told of, in order. */
    public List<NotificationEvent> events() {
        settle(!joined);
        return List.copyOf(events);
    }

    @EventListener
    @Order(Ordered.HIGHEST_PRECEDENCE)
    void hear(NotificationEvent event) {
        events.add(event);
    }

    /** Goes round again if a listener has given readings of its own. */
    private FormulaTester settle(boolean fire) {
        int heard;
        do {
            heard = events.size();
            if (fire) {
                session.fire();
            }
            if (!session.awaitDelivery(PATIENCE)) {
                throw new AssertionError("events were still undelivered after " + PATIENCE.toSeconds() + " s");
            }
        } while (heard != events.size());
        return this;
    }
}
