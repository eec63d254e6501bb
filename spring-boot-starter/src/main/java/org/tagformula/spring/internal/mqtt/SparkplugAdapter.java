package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopic;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.ReadingSource;
import org.tagformula.json.Readings;
import org.tagformula.sparkplug.Outcome;
import org.tagformula.sparkplug.Publication;
import org.tagformula.sparkplug.SparkplugHost;
import org.tagformula.spring.internal.BoundedLog;
import org.tagformula.spring.internal.SetupException;

/** Drives a Sparkplug host from the reader's thread. The host's lock is only for the health check, which looks at it. */
final class SparkplugAdapter extends Sparkplug {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final int MOST_NAMED = 5;

    private final Payloads payloads;
    private final FormulaSession session;
    private final ReadingSource source;
    private final SparkplugHost host;
    private final BoundedLog log = new BoundedLog(LoggerFactory.getLogger(MqttReadings.class));
    private Instant ticked = Instant.EPOCH;
    private @Nullable Publication will;
    private @Nullable Connection connection;
    private volatile @Nullable String refusal;

    SparkplugAdapter(SparkplugProperties properties, Payloads payloads, FormulaSession session) {
        this.payloads = payloads;
        this.session = session;
        source = session.source(MqttReadings.NAME);
        host = hostOf(properties);
    }

    private static SparkplugHost hostOf(SparkplugProperties properties) {
        try {
            SparkplugHost.Builder builder = SparkplugHost.builder()
                    .reorderTimeout(properties.reorderTimeout())
                    .rebirthInterval(properties.rebirthInterval())
                    .maxNodes(properties.maxNodes())
                    .maxMetrics(properties.maxMetrics());
            String id = properties.hostId();
            return (id == null ? builder : builder.hostId(id)).build();
        } catch (IllegalArgumentException e) {
            throw new SetupException("Under formula.mqtt.sparkplug, " + e.getMessage() + ".", "Correct that property.");
        }
    }

    @Override
    public @Nullable String problem() {
        Map<String, String> doubts;
        synchronized (host) {
            doubts = host.doubts();
        }
        String refused = refusal;
        if (doubts.isEmpty()) {
            return refused;
        }
        return (refused == null ? "" : refused + "; ")
                + doubts.entrySet().stream()
                        .limit(MOST_NAMED)
                        .map(doubt -> doubt.getKey() + ": " + doubt.getValue())
                        .collect(Collectors.joining("; "))
                + (doubts.size() > MOST_NAMED ? "; and " + (doubts.size() - MOST_NAMED) + " more nodes" : "");
    }

    @Override
    boolean reads(String topic) {
        return SparkplugHost.reads(topic);
    }

    @Override
    void add(Message message, boolean backlog) {
        Outcome outcome;
        synchronized (host) {
            outcome = host.receive(message.topic(), message.payload(), session.now(), backlog, source);
        }
        carryOut(outcome);
        if (outcome.readings().isEmpty() && !outcome.passedOver().isEmpty()) {
            // The reader's warning names the topic already.
            String topic = Excerpts.quoted(message.topic()) + ": ";
            throw new IllegalArgumentException(
                    String.join("; ", outcome.passedOver()).replace(topic, ""));
        }
        warnOf(outcome);
    }

    @Override
    boolean tick() {
        Instant now = session.now();
        if (Duration.between(ticked, now).abs().compareTo(TICK) < 0) {
            return false;
        }
        ticked = now;
        Outcome outcome;
        synchronized (host) {
            outcome = host.tick(now, source);
        }
        carryOut(outcome);
        warnOf(outcome);
        return !outcome.readings().isEmpty() || !outcome.passedOver().isEmpty();
    }

    @Override
    @Nullable
    Outgoing connecting() {
        connection = null;
        will = host.connecting(session.now());
        return will == null ? null : outgoing(will);
    }

    @Override
    void subscribed(Connection current, Broker broker) throws InterruptedException, ExecutionException {
        connection = current;
        refusal = null;
        if (will != null) {
            current.sayBeforeClosing(() -> outgoing(Objects.requireNonNull(host.disconnecting(session.now()))));
            MqttTopic state = MqttTopic.of(will.topic());
            boolean heard = broker.filters.stream().anyMatch(filter -> !filter.isShared() && filter.matches(state));
            if (!heard && !current.subscribe(List.of(state.filter())).isEmpty()) {
                refusal = "the MQTT broker refuses the topic " + state;
            }
        }
        Outcome outcome;
        synchronized (host) {
            outcome = host.connected(session.now(), source);
        }
        carryOut(outcome);
    }

    private void carryOut(Outcome outcome) {
        outcome.readings().forEach(this::add);
        outcome.publications().forEach(this::publish);
        passedOver.add(outcome.passedOver().size());
    }

    private void warnOf(Outcome outcome) {
        if (!outcome.passedOver().isEmpty()) {
            log.warn("Sparkplug: " + String.join("; ", outcome.passedOver()), null);
        }
    }

    /** The host takes a birth for applied, so one value that is past a session's limit must not cost the others. */
    private void add(Readings readings) {
        try {
            addConverted(readings);
        } catch (IllegalArgumentException refused) {
            readings.data().forEach((tag, value) -> {
                try {
                    addConverted(Readings.of(readings.timestamp(), Collections.singletonMap(tag, value)));
                } catch (IllegalArgumentException e) {
                    passedOver.increment();
                    log.warn("Sparkplug: " + e.getMessage(), null);
                }
            });
        }
    }

    private void addConverted(Readings readings) {
        source.add(readings.timestamp(), payloads.convert(readings).data());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Its failure is dealt with here.
    private void publish(Publication publication) {
        Connection current = connection;
        if (current != null && current.end() == null) {
            current.publish(outgoing(publication)).whenComplete((any, failure) -> {
                if (failure != null && current.end() == null) {
                    String problem = "the MQTT broker refuses a message on " + publication.topic() + ": "
                            + NestedExceptionUtils.getMostSpecificCause(failure).getMessage();
                    refusal = problem;
                    log.warn("Sparkplug: " + problem, null);
                }
            });
        }
    }

    private static Outgoing outgoing(Publication it) {
        return new Outgoing(
                it.topic(), it.payload(), Objects.requireNonNull(MqttQos.fromCode(it.qos())), it.retained());
    }
}
