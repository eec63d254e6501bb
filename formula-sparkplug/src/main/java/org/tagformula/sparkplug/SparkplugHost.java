package org.tagformula.sparkplug;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.SourceNotes;
import org.tagformula.sparkplug.internal.HostState;
import org.tagformula.sparkplug.internal.Nodes;
import org.tagformula.sparkplug.internal.Settings;
import org.tagformula.sparkplug.internal.Step;
import org.tagformula.sparkplug.internal.Topic;

/**
 * Turns Sparkplug B messages into readings of the tags {@code group/node/metric} and {@code group/node/device/metric}.
 * In place of a metric, {@code $online} says whether the node or device is online.
 *
 * <p>It has no thread, clock or connection, and is for one thread at a time. Its caller gives it each message, calls
 * {@link #tick} a few times a second, and carries out each {@link Outcome}. For every connection to the broker, the
 * order is {@link #connecting}, subscribing, {@link #connected} and, before a deliberate end, {@link #disconnecting}.
 *
 * <p>Births and sequence numbers are written to the notes, under keys that begin with {@code sparkplug/}. A new host
 * that is given the same notes carries on from them. Give one host the same notes in every call.
 */
public final class SparkplugHost {
    private final Nodes nodes;
    private final @Nullable HostState state;

    private SparkplugHost(Builder builder) {
        state = builder.hostId == null ? null : new HostState(builder.hostId);
        nodes = new Nodes(new Settings(
                state != null, builder.reorderTimeout, builder.rebirthInterval, builder.maxNodes, builder.maxMetrics));
    }

    /** Returns a builder of a host, which is passive unless it is given an id. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns whether a topic is Sparkplug B's. */
    public static boolean reads(String topic) {
        return topic.startsWith(Topic.NAMESPACE);
    }

    /**
     * Reads a message. Bad input does not throw, but is {@linkplain Outcome#passedOver passed over}.
     *
     * @param backlog whether the broker kept it while the application was down, so that it did not happen just now
     */
    public Outcome receive(String topic, byte[] payload, Instant now, boolean backlog, SourceNotes notes) {
        Step step = new Step(now.toEpochMilli(), backlog);
        if (state != null && topic.equals(state.topic())) {
            state.heard(payload, step);
        } else {
            nodes.receive(topic, payload, step, notes);
        }
        return step.outcome();
    }

    /** Does what is due: gives up on missing messages and births, and asks for rebirths. Do not call it during a backlog. */
    public Outcome tick(Instant now, SourceNotes notes) {
        Step step = new Step(now.toEpochMilli(), false);
        nodes.tick(step, notes);
        return step.outcome();
    }

    /** Returns the will of the connection that is about to be made, or null if the host is passive. Subscribe to its topic too. */
    public @Nullable Publication connecting(Instant now) {
        return state == null ? null : state.offline(now.toEpochMilli());
    }

    /**
     * Takes note that the subscriptions are in place, and that messages may have been missed before. A host with an id
     * says that it is online, and asks the nodes that it knows for a rebirth.
     */
    public Outcome connected(Instant now, SourceNotes notes) {
        Step step = new Step(now.toEpochMilli(), false);
        if (state != null) {
            state.online(step);
        }
        nodes.connected(step, notes);
        return step.outcome();
    }

    /** Returns what to publish before disconnecting, when the broker sends no will, or null if the host is passive. */
    public @Nullable Publication disconnecting(Instant now) {
        return state == null ? null : state.offline(now.toEpochMilli());
    }

    /** Returns each {@code group/node} whose tags may be missing or out of date, with the reason, sorted by name. */
    public Map<String, String> doubts() {
        return nodes.doubts();
    }

    /** A host's settings. Each method throws {@link IllegalArgumentException} at a value that cannot be used. */
    public static final class Builder {
        private static final Duration LONGEST = Duration.ofHours(1);

        private @Nullable String hostId;
        private long reorderTimeout = 2_000;
        private long rebirthInterval = 5_000;
        private int maxNodes = 10_000;
        private int maxMetrics = 1_000_000;

        private Builder() {}

        /** Makes it publish its state and ask for rebirths. No other host on the broker may have the same id. */
        public Builder hostId(String id) {
            require(Topic.isId(id), "a host id must have 1 to 256 characters, and no /, + or #");
            hostId = id;
            return this;
        }

        /** Sets how long a message waits for an earlier one that it has overtaken. The default is two seconds. */
        public Builder reorderTimeout(Duration timeout) {
            require(
                    !timeout.isNegative() && timeout.compareTo(LONGEST) <= 0,
                    "a reorder timeout must be from 0s to 1h");
            reorderTimeout = timeout.toMillis();
            return this;
        }

        /** Sets the shortest time between two rebirth requests to one node. The default is five seconds. */
        public Builder rebirthInterval(Duration interval) {
            require(
                    interval.compareTo(Duration.ofMillis(1)) >= 0 && interval.compareTo(LONGEST) <= 0,
                    "a rebirth interval must be from 1ms to 1h");
            rebirthInterval = interval.toMillis();
            return this;
        }

        /** Sets how many nodes it keeps track of. The default is 10,000. */
        public Builder maxNodes(int most) {
            require(most > 0, "the limit on nodes must be at least 1");
            maxNodes = most;
            return this;
        }

        /** Sets how many metrics, array elements and devices all nodes may have together. The default is a million. */
        public Builder maxMetrics(int most) {
            require(most > 0, "the limit on metrics must be at least 1");
            maxMetrics = most;
            return this;
        }

        /** Returns a new host. */
        public SparkplugHost build() {
            return new SparkplugHost(this);
        }

        private static void require(boolean met, String message) {
            if (!met) {
                throw new IllegalArgumentException(message);
            }
        }
    }
}
