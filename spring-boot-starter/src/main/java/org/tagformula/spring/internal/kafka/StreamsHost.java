package org.tagformula.spring.internal.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.tagformula.drools.Subscriber;
import org.tagformula.spring.internal.Host;
import org.tagformula.spring.internal.Monitored;

/** Starts Kafka Streams and the relays of its events once the application is ready, and stops them with it. */
final class StreamsHost extends Host implements Monitored {
    private final KafkaStreams streams;
    private final List<EventRelay> relays = new ArrayList<>();
    private final Duration drainTimeout;

    StreamsHost(
            ApplicationContext context,
            Topology topology,
            Properties config,
            String eventsTopic,
            Map<String, Subscriber> subscribers,
            Duration drainTimeout) {
        super(context);
        StreamsConfig settings = new StreamsConfig(config);
        this.streams = new KafkaStreams(topology, settings);
        this.drainTimeout = drainTimeout;
        subscribers.forEach((name, subscriber) -> relays.add(EventRelay.of(settings, eventsTopic, name, subscriber)));
    }

    KafkaStreams streams() {
        return streams;
    }

    @Override
    public String name() {
        return "kafka";
    }

    @Override
    public @Nullable String problem() {
        KafkaStreams.State state = streams.state();
        if (!state.isRunningOrRebalancing()) {
            return "Kafka Streams is in the state " + state;
        }
        List<String> stuck = relays.stream()
                .map(EventRelay::problem)
                .filter(Objects::nonNull)
                .toList();
        return stuck.isEmpty() ? null : String.join("; ", stuck);
    }

    @Override
    public boolean isVital() {
        return !streams.state().isRunningOrRebalancing();
    }

    @Override
    public void start() {
        if (streams.state() == KafkaStreams.State.CREATED) {
            streams.start();
            relays.forEach(EventRelay::start);
        }
        super.start();
    }

    @Override
    protected void drain() {
        streams.close(drainTimeout);
        relays.forEach(relay -> relay.stop(drainTimeout));
    }
}
