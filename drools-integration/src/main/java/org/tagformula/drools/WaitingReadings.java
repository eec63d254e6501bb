package org.tagformula.drools;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.core.internal.state.Records;

/** Saves the readings that a session has accepted and not yet applied, each of them once, and queues them again. */
final class WaitingReadings {
    private static final char WAITING = 'r';
    /** The record of what is left of an instant that is partly applied. */
    private static final long OPEN_INSTANT = 0;

    /** How many of an instant's deliveries are saved, and in which records. */
    private static final class Saved {
        final List<Long> records = new ArrayList<>();
        int deliveries;
    }

    private final Inbox inbox;
    private final Map<Long, Saved> saved = new HashMap<>();
    private final List<Long> applied = new ArrayList<>();
    private long lastId;

    WaitingReadings(Inbox inbox) {
        this.inbox = inbox;
        inbox.trackAdditions();
    }

    void taken(long instant) {
        Saved done = saved.remove(instant);
        if (done != null) {
            applied.addAll(done.records);
        }
    }

    void write(Changes changes, long now, List<Delivery> leftOfOpenInstant) {
        applied.forEach(id -> changes.delete(WAITING + id.toString()));
        applied.clear();
        if (put(changes, OPEN_INSTANT, now, leftOfOpenInstant)) {
            applied.add(OPEN_INSTANT);
        }
        inbox.takeAdditions(instant -> saved.computeIfAbsent(instant, key -> new Saved()).deliveries)
                .forEach((instant, added) -> {
                    Saved sofar = Objects.requireNonNull(saved.get(instant));
                    sofar.deliveries += added.size();
                    if (put(changes, lastId + 1, instant, added)) {
                        sofar.records.add(++lastId);
                    }
                });
    }

    private static boolean put(Changes changes, long id, long instant, List<Delivery> deliveries) {
        List<Delivery> readings =
                deliveries.stream().filter(delivery -> delivery.size() > 0).toList();
        if (!readings.isEmpty()) {
            changes.put(
                    WAITING + Long.toString(id), new Encoder().integer(instant).list(readings, WaitingReadings::write));
        }
        return !readings.isEmpty();
    }

    private static void write(Encoder record, Delivery delivery) {
        if (delivery instanceof Delivery.Reading one) {
            record.integer(one.stamp()).flag(false).integer(1).text(one.tag()).value(one.value());
        } else if (delivery instanceof Delivery.Readings many) {
            record.integer(many.stamp()).flag(many.fromFacts()).integer(many.size());
            IntStream.range(0, many.size())
                    .forEach(i -> record.text(many.tags()[i]).value(many.values()[i]));
        }
    }

    /** Queues the saved readings again. Their old records go with the next save, which writes those that still wait anew. */
    void restore(Records records) {
        records.ofKind(WAITING).forEach((id, record) -> {
            long instant = Math.max(inbox.start(), record.integer());
            record.list(WaitingReadings::read).forEach(readings -> inbox.restore(instant, readings));
            applied.add(id);
            lastId = Math.max(lastId, id);
        });
    }

    private static Delivery read(Decoder record) {
        long stamp = record.integer();
        boolean fromFacts = record.flag();
        String[] tags = new String[record.count()];
        @Nullable Object[] values = new Object[tags.length];
        for (int i = 0; i < tags.length; i++) {
            tags[i] = record.text();
            values[i] = record.value();
        }
        return new Delivery.Readings(stamp, tags, values, fromFacts);
    }
}
