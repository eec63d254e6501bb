package org.tagformula.cli.internal.replay;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;
import org.tagformula.drools.Formula;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.testing.internal.Firing;

/**
 * One line of a replay: a notification's event, a firing or a lone formula's result.
 *
 * @param explanation costly, and true only until the session moves on
 */
public record Happening(
        Instant time,
        Subject subject,
        Map<String, String> device,
        @Nullable NotificationEvent notification,
        @Nullable Object value,
        @Nullable String error,
        Supplier<Explanation> explanation) {

    static Happening of(NotificationEvent event) {
        Subject subject = new Subject(Subject.Type.CONDITION, event.condition());
        return new Happening(event.time(), subject, event.device(), event, null, null, event::explanation);
    }

    static Happening of(Firing firing) {
        Subject subject = new Subject(Subject.Type.RULE, firing.rule());
        return new Happening(firing.time(), subject, firing.device(), null, null, null, firing::explain);
    }

    static Happening of(Formula result) {
        Subject subject = new Subject(Subject.Type.FORMULA, result.getText());
        return new Happening(
                result.getSince(),
                subject,
                result.getDevice(),
                null,
                result.getValue(),
                result.getError(),
                result::explain);
    }

    boolean isResult() {
        return subject.type() == Subject.Type.FORMULA;
    }

    boolean isFiring() {
        return subject.type() == Subject.Type.RULE;
    }

    /** Returns whether it begins an episode. A firing is an episode of no length. */
    boolean begins() {
        return notification != null ? notification.isRaised() : isFiring() || Objects.equals(value, true);
    }

    /** Returns whether it has an explanation of its own; an episode's later events carry only that of its raise. */
    boolean isExplained() {
        return notification == null || (notification.isRaised() && notification.cause() == null);
    }

    /** Returns a raise's severity and any message of its own, or nothing for the other kinds. */
    String wording() {
        if (notification == null || !notification.isRaised()) {
            return "";
        }
        return notification.severity().label()
                + (notification.message().equals(notification.condition()) ? "" : ": " + notification.message());
    }

    /** Returns a copy whose explanation stays true. */
    Happening explainedNow() {
        Explanation now = explanation.get();
        return new Happening(time, subject, device, notification, value, error, () -> now);
    }

    String verb() {
        if (notification != null) {
            return notification.what();
        }
        return isFiring() ? "fired" : "value";
    }
}
