package org.tagformula.drools;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.tagformula.core.internal.engine.TemporalCall;

/** What the facts of the temporal functions share. A rule matches those, and not this type. */
public abstract class CallFact {
    private final String text;
    private final Map<String, String> device;
    private final List<String> tags;
    private final Duration interval;
    private boolean restored;

    CallFact(String text, Map<String, String> device, TemporalCall call) {
        this.text = text;
        this.device = device;
        this.tags = call.tags().stream().distinct().toList();
        this.interval = call.interval();
    }

    static CallFact of(TemporalCall call, String text, Map<String, String> device, boolean restored) {
        CallFact fact = switch (call.function()) {
            case CONDITION_HOLDS_FOR -> new HoldsFor(text, device, call);
            case TAG_IS_NA_FOR -> new Unavailable(text, device, call);
            case MAX_CHANGE -> new ChangeWindow(text, device, call);
            default -> new TemporalResult(text, device, call);
        };
        fact.copy(call);
        fact.restored = restored;
        return fact;
    }

    /** Takes the call's present state, and returns the properties that changed. */
    List<String> refresh(TemporalCall call) {
        List<String> changed = copy(call);
        if (restored && !changed.isEmpty()) {
            restored = false;
            changed.add("restored");
        }
        return changed;
    }

    void markRestored() {
        restored = true;
    }

    abstract List<String> copy(TemporalCall call);

    /** Returns the call as the pattern spells it, or else as one of the formulae that make it does. */
    public String getText() {
        return text;
    }

    /** Returns the value of each placeholder in the call. */
    public Map<String, String> getDevice() {
        return device;
    }

    /** Returns the names of the tags that the call reads. */
    public List<String> getTags() {
        return tags;
    }

    /** Returns whether the state is as it was before a restart, or before the application deleted this fact. */
    public boolean isRestored() {
        return restored;
    }

    /** Returns the call's interval, which is zero for a calendar function. */
    public Duration getInterval() {
        return interval;
    }

    @Override
    public String toString() {
        return getClass().getSimpleName() + "[" + text + (device.isEmpty() ? "" : " for " + device) + "]";
    }
}
