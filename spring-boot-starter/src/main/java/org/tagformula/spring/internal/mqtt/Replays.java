package org.tagformula.spring.internal.mqtt;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.hivemq.client.mqtt.datatypes.MqttTopic;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.Readings;

/**
 * Knows a retained message that the broker is only replaying. It does so on every subscription, and taking that for a
 * reading would make a dead sensor look alive.
 */
final class Replays {
    private static final int MOST_TOPICS = 1_000_000;

    /** How many retained messages a topic has had on this connection, and how many of those changed nothing. */
    private record Counts(long all, long unchanged) {}

    private final Cache<String, Counts> retained = Caffeine.newBuilder()
            .maximumSize(MOST_TOPICS)
            .executor(Runnable::run)
            .build();

    private final FormulaSession session;
    private final SourceNotes notes;
    private final Broker broker;

    Replays(FormulaSession session, SourceNotes notes, Broker broker) {
        this.notes = notes;
        this.session = session;
        this.broker = broker;
    }

    void onSubscribing() {
        retained.invalidateAll();
    }

    /** Notes a message, and returns whether it has been applied before. */
    boolean isRepeat(Message message, List<Readings> readings, boolean catchingUp) {
        // Before version 5, live messages do not show whether they are retained, so each is assumed to be.
        if (broker.isVersion5() && !message.retained()) {
            return false;
        }
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        readings.forEach(each -> values.putAll(each.data()));
        boolean hasNull = values.values().removeIf(Objects::isNull);
        // With the values, so that a message which new settings read otherwise is taken again.
        String digest = DigestUtils.md5DigestAsHex((message.digest() + values).getBytes(StandardCharsets.UTF_8));
        String key = "retained " + message.topic();
        String before = notes.recall(key);
        notes.remember(key, digest);
        if (!message.retained()) {
            return false;
        }
        Counts counts = retained.asMap()
                .merge(
                        message.topic(),
                        new Counts(1, digest.equals(before) ? 1 : 0),
                        (old, one) -> new Counts(old.all() + 1, old.unchanged() + one.unchanged()));
        if (before == null) {
            // State that was saved with no notes may still have this message in it.
            return !hasNull
                    && !values.isEmpty()
                    && values.entrySet().stream()
                            .allMatch(value -> Objects.equals(value.getValue(), session.value(value.getKey())));
        }
        // The replays come first, but for a backlog; the same payload again on this connection is the sensor's own.
        return before.equals(digest) && (catchingUp ? counts.unchanged() : counts.all()) <= replaysOf(message.topic());
    }

    /** Each subscription that matches a topic brings a replay, unless it is shared. */
    private long replaysOf(String topic) {
        MqttTopic name = MqttTopic.of(topic);
        return Math.max(
                1,
                broker.filters.stream()
                        .filter(filter -> !filter.isShared() && filter.matches(name))
                        .count());
    }
}
