package org.tagformula.spring.internal.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Subscriber;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.json.EventJson;
import org.tagformula.spring.internal.BoundedLog;

/**
 * Gives one subscriber the committed events, at least once. A task could not: it would tell of events that its
 * transaction may yet take back. The subscriber's instances form a consumer group, so each event reaches one of them.
 */
abstract class EventRelay {
    static final Duration POLL = Duration.ofMillis(200);

    private static final Logger LOG = LoggerFactory.getLogger(EventRelay.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 30_000;

    final Map<String, Object> config;
    final String topic;
    final String name;
    final BoundedLog failures = new BoundedLog(LOG);
    private final Thread thread;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean cutShort;
    private volatile @Nullable Throwable readFailure;
    private long pause = FIRST_PAUSE_MILLIS;

    EventRelay(StreamsConfig streams, String topic, String name) {
        String group = streams.getString(StreamsConfig.APPLICATION_ID_CONFIG) + "-" + name;
        this.config = new HashMap<>(streams.getRestoreConsumerConfigs(group));
        config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        this.topic = topic;
        this.name = name;
        this.thread = new Thread(this::run, "tagformula-relay-" + name);
        thread.setDaemon(true);
    }

    static EventRelay of(StreamsConfig streams, String topic, String name, Subscriber subscriber) {
        return subscriber instanceof Channel channel
                ? new ChannelRelay(streams, topic, name, channel)
                : new SubscriberRelay(streams, topic, name, subscriber);
    }

    abstract void subscribe(Consumer<byte[], byte[]> consumer);

    /** Reads and delivers a little, and returns whether that went well, so that the next failure gets a short pause. */
    abstract boolean relayNext(Consumer<byte[], byte[]> consumer) throws Exception;

    static Consumer<byte[], byte[]> newConsumer(Map<String, Object> settings) {
        return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    void start() {
        thread.start();
    }

    private void run() {
        try (Consumer<byte[], byte[]> consumer = newConsumer(config)) {
            subscribe(consumer);
            for (long wait = 0; !isStoppedWithin(wait); ) {
                wait = tryNext(consumer);
            }
        } catch (RuntimeException | Error e) {
            readFailure = e;
            throw e;
        }
    }

    /** Only {@link #stop} ends this thread, whatever a subscriber has done to it. */
    final boolean isStoppedWithin(long millis) {
        try {
            return stopped.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            return stopped.getCount() == 0;
        }
    }

    /** Returns how long to wait before the next try. */
    private long tryNext(Consumer<byte[], byte[]> consumer) {
        try {
            if (relayNext(consumer)) {
                pause = FIRST_PAUSE_MILLIS;
                readFailure = null;
            }
            return 0;
        } catch (Exception | AssertionError | LinkageError | StackOverflowError e) {
            failures.warn("Cannot pass an event on to " + name + ", and will try again: " + e, null);
            readFailure = e instanceof KafkaException ? e : null;
            pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
            return pause;
        }
    }

    /** Returns why it cannot read the events, or null. A channel that is given none would seem to work. */
    final @Nullable String problem() {
        Throwable failure = readFailure;
        return failure == null
                ? null
                : "the group " + config.get(ConsumerConfig.GROUP_ID_CONFIG) + " is stuck on " + topic + ": " + failure;
    }

    /** Returns a record's event, or null if it has none. */
    final @Nullable NotificationEvent eventOf(ConsumerRecord<byte[], byte[]> record) {
        try {
            return record.value() == null ? null : EventJson.read(record.value());
        } catch (RuntimeException e) {
            failures.warn(
                    "Offset " + record.offset() + " of " + topic + "-" + record.partition() + " is passed over: "
                            + e.getMessage(),
                    null);
            return null;
        }
    }

    /** A subscriber that shutdown interrupts may return as if it had delivered. */
    final boolean isCutShort() {
        return cutShort;
    }

    /** Lets a delivery finish, for a while. Events that are left wait in the topic. */
    void stop(Duration patience) {
        stopped.countDown();
        try {
            thread.join(Math.max(1, patience.toMillis()));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        cutShort = true;
        thread.interrupt();
    }
}
