package org.tagformula.drools;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Explanation;

/**
 * One episode of a condition, on one device if it has placeholders. It is a fact from when it is raised until it
 * clears. Listeners are told once the rules have had their turn, so a rule can first change or suppress it:
 *
 * <pre>{@code
 * when
 *     $n : Notification(condition == "low-flow", !suppressed)
 *     Maintenance(pump == $n.device["pump"])
 * then
 *     modify($n) { setSuppressed(true) }
 * }</pre>
 *
 * <p>Any thread may read it. The setters are for rules, inside {@code modify}.
 */
public final class Notification {
    private final String id;
    private final String condition;
    private final Map<String, String> device;
    private final Instant raisedAt;
    private final Explanation explanation;
    private final Runnable onChange;
    private volatile Severity severity;
    private volatile String message;
    private volatile boolean acknowledged;
    private volatile @Nullable String acknowledgedBy;
    private volatile boolean latched;
    private volatile boolean suppressed;
    private volatile boolean stale;
    private volatile List<String> missingTags = List.of();
    private volatile boolean restored;
    private volatile @Nullable Instant shelvedUntil;

    Notification(
            String id,
            String condition,
            Map<String, String> device,
            Instant raisedAt,
            Severity severity,
            String message,
            Explanation explanation,
            boolean restored,
            Runnable onChange) {
        this.restored = restored;
        this.id = id;
        this.condition = condition;
        this.device = device;
        this.raisedAt = raisedAt;
        this.severity = severity;
        this.message = message;
        this.explanation = explanation;
        this.onChange = onChange;
    }

    /** Returns an id that follows from the condition, the device and the instant, so it is the same in every run. */
    public String getId() {
        return id;
    }

    /** Returns the condition's name. */
    public String getCondition() {
        return condition;
    }

    /** Returns the value of each placeholder. */
    public Map<String, String> getDevice() {
        return device;
    }

    /** Returns when it was raised. */
    public Instant getRaisedAt() {
        return raisedAt;
    }

    /** Returns the value of every tag and sub-expression when it was raised. */
    public Explanation getExplanation() {
        return explanation;
    }

    /** Returns the condition's severity, unless it has escalated or a rule has changed it. */
    public Severity getSeverity() {
        return severity;
    }

    /** Changes the severity. Listeners who were told of a lower one are told of an escalation. */
    public void setSeverity(Severity severity) {
        this.severity = Objects.requireNonNull(severity, "severity");
        onChange.run();
    }

    /** Returns the condition's message as it was filled in when raised, or the condition's name if it has none. */
    public String getMessage() {
        return message;
    }

    /** Changes the message, for rules and for events not yet told. */
    public void setMessage(String message) {
        this.message = Objects.requireNonNull(message, "message");
        onChange.run();
    }

    /** Returns whether it stays raised only because missing or bad data hides whether the condition has ended. */
    public boolean isStale() {
        return stale;
    }

    /**
     * Returns the tags whose being null keeps it {@linkplain #isStale stale}; for a computed one, its missing inputs too. It is
     * empty if it is not stale, or only because of an error or of a gap that has ended.
     */
    public List<String> getMissingTags() {
        return missingTags;
    }

    /** Returns whether it was raised before a restart, or before the application deleted this fact, so that a rule has probably fired on it already. */
    public boolean isRestored() {
        return restored;
    }

    /** Returns whether someone has acknowledged this episode. */
    public boolean isAcknowledged() {
        return acknowledged;
    }

    /** Acknowledges it, or takes that back. Applications call {@link FormulaSession#acknowledge}. */
    public void setAcknowledged(boolean acknowledged) {
        this.acknowledged = acknowledged;
        onChange.run();
    }

    /** Returns who acknowledged it, or null if it is not acknowledged or no name was given. */
    public @Nullable String getAcknowledgedBy() {
        return acknowledged ? acknowledgedBy : null;
    }

    /** Returns whether it has recovered, and stays raised only until it is acknowledged. */
    public boolean isLatched() {
        return latched;
    }

    /** Returns whether a rule has suppressed it. */
    public boolean isSuppressed() {
        return suppressed;
    }

    /** Keeps listeners from being told of it until this is set back. Those told of the raise still hear of the clear. */
    public void setSuppressed(boolean suppressed) {
        this.suppressed = suppressed;
        onChange.run();
    }

    /** Returns whether its condition is shelved for this device. */
    public boolean isShelved() {
        return shelvedUntil != null;
    }

    /** Returns when the shelf ends, or null if it is not shelved. */
    public @Nullable Instant getShelvedUntil() {
        return shelvedUntil;
    }

    /** Sets what the plugin decides, which unlike a rule's change needs no review. */
    void mark(boolean acknowledged, boolean suppressed, boolean stale, @Nullable Instant shelvedUntil) {
        this.acknowledged = acknowledged;
        this.suppressed = suppressed;
        this.stale = stale;
        this.shelvedUntil = shelvedUntil;
    }

    void markProgress(Severity severity, @Nullable String acknowledgedBy, boolean latched) {
        this.severity = severity;
        this.acknowledgedBy = acknowledgedBy;
        this.latched = latched;
    }

    void markMissingTags(List<String> tags) {
        missingTags = tags;
    }

    void markRestored() {
        restored = true;
    }

    @Override
    public String toString() {
        List<String> missing = missingTags;
        return "Notification[" + condition + (device.isEmpty() ? "" : " for " + device) + ": " + message
                + (missing.isEmpty() ? "" : "; stale, with no value for " + missing) + "]";
    }
}
