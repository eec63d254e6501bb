package org.tagformula.spring;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.SmartLifecycle;
import org.tagformula.drools.Subscriber;

/** Starts Kafka Streams and the relays of its events once the application is ready, and stops them with it. */
final class StreamsHost implements SmartLifecycle, DisposableBean {
    private final KafkaStreams streams;
    private final List<EventRelay> relays = new ArrayList<>();
    private final Duration drainTimeout;
    private volatile boolean running;

    StreamsHost(
            Topology topology,
            Properties config,
            String eventsTopic,
            Map<String, Subscriber> subscribers,
            Duration drainTimeout) {
        StreamsConfig settings = new StreamsConfig(config);
        this.streams = new KafkaStreams(topology, settings);
        this.drainTimeout = drainTimeout;
        subscribers.forEach((name, subscriber) -> relays.add(new EventRelay(settings, eventsTopic, name, subscriber)));
    }

    KafkaStreams streams() {
        return streams;
    }

    @Override
    public void start() {
        streams.start();
        relays.forEach(EventRelay::start);
        running = true;
    }

    /** Kafka Streams cannot start again once it is closed. */
    @Override
    public boolean isPauseable() {
        return false;
    }

    @Override
    public void stop() {
        running = false;
        streams.close(drainTimeout);
        relays.forEach(relay -> relay.stop(drainTimeout));
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public void destroy() {
        stop();
    }
}
