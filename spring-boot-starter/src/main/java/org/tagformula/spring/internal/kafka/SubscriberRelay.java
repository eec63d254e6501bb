package org.tagformula.spring.internal.kafka;

import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Subscriber;

/** Gives a plain subscriber one event at a time, in each partition's order. */
final class SubscriberRelay extends EventRelay {
    private final Subscriber subscriber;

    SubscriberRelay(StreamsConfig streams, String topic, String name, Subscriber subscriber) {
        super(streams, topic, name);
        this.subscriber = subscriber;
        // A poll commits only what earlier polls gave, and the loop does not poll again until that is delivered.
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, true);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1);
    }

    @Override
    void subscribe(Consumer<byte[], byte[]> consumer) {
        consumer.subscribe(List.of(topic));
    }

    @Override
    boolean relayNext(Consumer<byte[], byte[]> consumer) throws Exception {
        boolean delivered = false;
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
            try {
                NotificationEvent event = eventOf(record);
                if (event != null) {
                    subscriber.deliver(event);
                }
                delivered = !isCutShort();
            } finally {
                Thread.interrupted();
                if (!delivered) {
                    consumer.seek(new TopicPartition(topic, record.partition()), record.offset());
                }
            }
        }
        return delivered;
    }
}
