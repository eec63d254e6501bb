package org.tagformula.spring.test;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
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
 * @see AutoConfigureFormulaTester
 */
public final class FormulaTester {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final FormulaSession session;
    private final List<NotificationEvent> events = new CopyOnWriteArrayList<>();

    FormulaTester(FormulaSession session) {
        this.session = session;
    }

    /** Gives a tag a reading, now. */
    public FormulaTester accept(String tag, @Nullable Object value) {
        session.accept(tag, value);
        return settle();
    }

    /** Gives readings that apply together, now. */
    public FormulaTester accept(Map<String, ?> readings) {
        session.accept(readings);
        return settle();
    }

    /** Moves time forward, through every deadline on the way. */
    public FormulaTester advance(Duration duration) {
        session.advance(duration);
        return settle();
    }

    /** Returns the condition of each notification that is raised now, oldest first. */
    public List<String> raised() {
        settle();
        return session.notifications().stream().map(Notification::getCondition).toList();
    }

    /** Returns every raise and clear that listeners have been told of, in order. */
    public List<NotificationEvent> events() {
        settle();
        return List.copyOf(events);
    }

    @EventListener
    @Order(Ordered.HIGHEST_PRECEDENCE)
    void hear(NotificationEvent event) {
        events.add(event);
    }

    /** Goes round again if a listener has given readings of its own. */
    private FormulaTester settle() {
        int heard;
        do {
            heard = events.size();
            session.fire();
            if (!session.awaitDelivery(PATIENCE)) {
                throw new AssertionError("events were still undelivered after " + PATIENCE.toSeconds() + " s");
            }
        } while (heard != events.size());
        return this;
    }
}
