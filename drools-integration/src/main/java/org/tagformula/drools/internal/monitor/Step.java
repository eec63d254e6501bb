package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.internal.plan.Plan;

/** What the monitor has done since it last returned one, for its session to carry out. */
public final class Step {
    /** A fact that comes, goes, or changes in some properties. */
    public record FactChange(Kind kind, Object fact, List<String> properties) {}

    public enum Kind {
        INSERT,
        UPDATE,
        DELETE
    }

    public final List<FactChange> facts = new ArrayList<>();
    public final List<NotificationEvent> events = new ArrayList<>();
    public final List<Happening> history = new ArrayList<>();
    public final List<String> faults = new ArrayList<>();

    /** The calls of watches' listeners, which are due once the rules have had their turn. */
    public final List<Runnable> watchCalls = new ArrayList<>();

    /** The instant at which it stopped. */
    public long instant;

    /** Whether it shows only what was saved. */
    public boolean restored;

    /** Whether the rules must have their turn, and then {@link Monitor#endInstant} be called, before the next step. */
    public boolean needsTurn;

    /** Whether it has applied a command, which should be durable soon. */
    public boolean urgent;

    /** The plan that it has begun to follow, if any. */
    public @Nullable Plan plan;

    /** Whether it stopped at an {@link Input.Reload}. */
    public boolean atReload;
}
