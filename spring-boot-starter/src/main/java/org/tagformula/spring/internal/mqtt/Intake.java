package org.tagformula.spring.internal.mqtt;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.StringUtils;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.ReadingSource;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.json.Readings;
import org.tagformula.spring.internal.BoundedLog;

/** Gives the session each message once, and acknowledges it when a restart can no longer lose it. */
final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(MqttReadings.class);
    private static final Duration PAUSE = Duration.ofMillis(200);

    final LongAdder accepted = new LongAdder();
    final LongAdder bad = new LongAdder();
    final LongAdder replayed = new LongAdder();

    private final Broker broker;
    private final Payloads payloads;
    private final FormulaSession session;
    private final ReadingSource source;
    private final Sparkplug sparkplug;
    private final Replays replays;
    private final Redeliveries redeliveries;
    private final List<Message> unacknowledged = new ArrayList<>();
    private final BoundedLog badPayloads = new BoundedLog(LOG);
    private final BoundedLog waits = new BoundedLog(LOG);
    private @Nullable Boolean connected;
    private volatile @Nullable String blockage;

    Intake(Broker broker, Payloads payloads, Sparkplug sparkplug, FormulaSession session) {
        this.broker = broker;
        this.payloads = payloads;
        this.sparkplug = sparkplug;
        this.session = session;
        this.source = session.source(MqttReadings.NAME);
        this.replays = new Replays(session, source, broker);
        this.redeliveries = new Redeliveries(source);
    }

    /** Returns why messages wait, or null if they do not. Any thread may ask. */
    @Nullable
    String blockage() {
        return blockage;
    }

    void onConnecting() {
        unacknowledged.clear();
        replays.onSubscribing();
        redeliveries.onConnecting();
    }

    boolean isCatchingUp() {
        return source.behindSince() != null;
    }

    void caughtUp() {
        source.caughtUp();
    }

    /** Sets the tag that says whether readings can arrive. While catching up, that speaks of the whole downtime. */
    void showConnected(boolean now) throws InterruptedException {
        if (!Objects.equals(connected, now)) {
            connected = now;
            source.add(source.behindSince(), Map.of(TagPattern.HEALTH + "mqtt/connected", now));
            commit();
        }
    }

    /** Takes a message. If the broker may have kept it, and it has no stamp, the session finds it a place in the downtime. */
    void take(Message message, boolean mayBeKept) throws InterruptedException {
        LongAdder outcome = replayed;
        try {
            if (!(broker.keepsSession() && redeliveries.isRepeat(message)) && add(message, mayBeKept)) {
                outcome = accepted;
            }
        } catch (IllegalArgumentException e) {
            outcome = bad;
            badPayloads.warn(
                    "Bad MQTT message on " + StringUtils.truncate(message.topic()) + ": " + e.getMessage(), null);
        }
        commit();
        outcome.increment();
        if (message.isAssured()) {
            unacknowledged.add(message);
        } else {
            message.acknowledge().run();
        }
    }

    /** Adds a message's readings, unless the broker only replays it. */
    private boolean add(Message message, boolean mayBeKept) {
        // Reading a Sparkplug message changes what the host knows, so a replay must be told without.
        boolean isSparkplug = sparkplug.reads(message.topic());
        HeldNotes notes = new HeldNotes(source);
        List<Readings> readings = isSparkplug ? List.of() : payloads.read(message.topic(), message.payload(), notes);
        if ((message.retained() && !broker.properties.retained())
                || replays.isRepeat(message, readings, isCatchingUp())) {
            return false;
        }
        // The broker keeps no message of QoS 0, so one that comes among the backlog is of the present.
        boolean backlog = mayBeKept && message.isAssured() && isCatchingUp();
        Instant arrival = !backlog && isCatchingUp() ? session.now() : null;
        if (isSparkplug) {
            sparkplug.add(message, backlog);
        }
        readings.forEach(each -> source.add(each.timestamp() != null ? each.timestamp() : arrival, each.data()));
        notes.keep();
        return true;
    }

    /** Gives the session what has waited in vain for a Sparkplug message. */
    void tick() throws InterruptedException {
        if (!isCatchingUp() && sparkplug.tick()) {
            commit();
        }
    }

    /** Acknowledges the messages taken so far, and returns false if they are not durable yet. */
    boolean acknowledge(Connection connection) throws InterruptedException {
        // Without a lasting session, the broker would not send them again anyway.
        if (!unacknowledged.isEmpty() && broker.keepsSession() && !source.awaitSaved(PAUSE)) {
            return false;
        }
        unacknowledged.forEach(message -> message.acknowledge().run());
        unacknowledged.clear();
        if (redeliveries.hasManyNotes() && connection.end() == null && connection.roundTrip()) {
            redeliveries.forget();
        }
        return true;
    }

    private void commit() throws InterruptedException {
        try {
            while (!tryToCommit()) {
                Thread.sleep(PAUSE.toMillis());
            }
        } finally {
            blockage = null;
        }
    }

    private boolean tryToCommit() {
        try {
            source.commit();
            return true;
        } catch (IllegalStateException e) {
            if (blockage == null) {
                waits.warn("MQTT messages wait for the session: " + e.getMessage(), null);
            }
            blockage = "messages wait for the session: " + e.getMessage();
            return false;
        }
    }
}
