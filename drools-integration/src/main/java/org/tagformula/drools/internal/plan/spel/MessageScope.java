package org.tagformula.drools.internal.plan.spel;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** What a message template can name. Every public member here is part of the conditions file's format. */
public final class MessageScope {
    private static final int MOST_DIGITS = 100;

    /** The notification as a template sees it. */
    public record Raised(String id, String condition, String severity, Instant raisedAt) {}

    private final Raised notification;
    private final Map<String, String> device;
    private final Function<String, @Nullable Object> tags;

    public MessageScope(Raised notification, Map<String, String> device, Function<String, @Nullable Object> tags) {
        this.notification = notification;
        this.device = device;
        this.tags = tags;
    }

    public Raised getNotification() {
        return notification;
    }

    public String getCondition() {
        return notification.condition();
    }

    public String getSeverity() {
        return notification.severity();
    }

    public Instant getRaisedAt() {
        return notification.raisedAt();
    }

    public Map<String, String> getDevice() {
        return device;
    }

    /** Returns a tag's value; placeholders in its name are the device's. */
    public @Nullable Object tag(String name) {
        TagPattern pattern = TagPattern.parse(name);
        if (!device.keySet().containsAll(pattern.placeholders())) {
            throw new IllegalArgumentException("the condition does not have every placeholder of " + name);
        }
        return tags.apply(pattern.fill(device));
    }

    public @Nullable Number round(@Nullable Number number) {
        return round(number, 0);
    }

    /** Rounds halves away from zero, and keeps the digits asked for: 12.30. */
    public @Nullable Number round(@Nullable Number number, int digits) {
        if (number == null || !Double.isFinite(number.doubleValue())) {
            return number;
        }
        int scale = Math.max(-MOST_DIGITS, Math.min(digits, MOST_DIGITS));
        return new BigDecimal(Values.toText(number)).setScale(scale, RoundingMode.HALF_UP);
    }
}
