package org.tagformula.spring.mqtt;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.StringUtils;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.Envelope;
import org.tagformula.spring.internal.BoundedLog;

/**
 * Feeds a session from an MQTT broker. One thread connects, subscribes and reads, and starts over when the connection
 * ends. A message is acknowledged once the session has it, so a full session slows the broker down.
 */
public final class MqttReadings implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(MqttReadings.class);
    private static final long POLL_MILLIS = 200;
    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long ANSWER_SECONDS = 30;

    private final Broker broker;
    private final FormulaSession session;
    private final Replays replays;
    private final LongAdder accepted = new LongAdder();
    private final LongAdder bad = new LongAdder();
    private final LongAdder replayed = new LongAdder();
    private final BoundedLog badPayloads = new BoundedLog(LOG);
    private final BoundedLog outages = new BoundedLog(LOG);
    private volatile @Nullable String problem = "not connected yet";
    private volatile @Nullable Thread reader;

    MqttReadings(Broker broker, FormulaSession session) {
        this.broker = broker;
        this.session = session;
        this.replays = new Replays(session, broker.isVersion5());
    }

    /** Returns why no readings can arrive, or null while it is connected and subscribed. */
    public @Nullable String problem() {
        return problem;
    }

    /** Returns how many messages the session has taken. */
    public long accepted() {
        return accepted.sum();
    }

    /** Returns how many messages could not be read, or were refused by the session. */
    public long bad() {
        return bad.sum();
    }

    /** Returns how many retained messages were passed over as replays. */
    public long replayed() {
        return replayed.sum();
    }

    @Override
    public void start() {
        Thread thread = new Thread(this::run, "tagformula-mqtt");
        // Not a daemon: in an application with no web server, this is what keeps the process alive.
        thread.setDaemon(false);
        reader = thread;
        thread.start();
    }

    @Override
    public void stop() {
        Thread thread = reader;
        reader = null;
        if (thread != null) {
            thread.interrupt();
            try {
                thread.join(TimeUnit.SECONDS.toMillis(ANSWER_SECONDS));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public boolean isRunning() {
        return reader != null;
    }

    private void run() {
        long pause = FIRST_PAUSE_MILLIS;
        try {
            while (isRunning()) {
                long started = System.nanoTime();
                report(readUntilDisconnected());
                long longest = broker.properties.maxReconnectDelay().toMillis();
                boolean lasted = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started) > longest;
                pause = Math.min(lasted ? FIRST_PAUSE_MILLIS : pause * 2, longest);
                Thread.sleep(pause);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            problem = "stopped";
        }
    }

    /** Returns why the connection failed or ended. */
    private Throwable readUntilDisconnected() throws InterruptedException {
        AtomicReference<Throwable> end = new AtomicReference<>();
        try (Link link = broker.newLink(end::set)) {
            link.connect().get(ANSWER_SECONDS, TimeUnit.SECONDS);
            replays.onSubscribing();
            if (!link.subscribe().get(ANSWER_SECONDS, TimeUnit.SECONDS)) {
                return new IOException("it refused a subscription among " + broker.filters);
            }
            problem = null;
            LOG.info("Reading {} from the MQTT broker at {}", broker.filters, broker);
            while (isRunning()) {
                Optional<Link.Message> message = link.receive(POLL_MILLIS);
                if (message.isPresent()) {
                    take(message.get());
                }
                Throwable cause = end.get();
                if (message.isEmpty() && cause != null) {
                    return cause;
                }
            }
            throw new InterruptedException();
        } catch (ExecutionException | TimeoutException | RuntimeException e) {
            return Objects.requireNonNullElse(end.get(), e);
        }
    }

    private void take(Link.Message message) throws InterruptedException {
        try {
            Envelope readings = Payloads.read(message.topic(), message.payload());
            if ((message.retained() && !broker.properties.retained()) || replays.isRepeat(message, readings)) {
                replayed.increment();
            } else {
                sendWhenThereIsRoom(readings);
                accepted.increment();
            }
        } catch (IllegalArgumentException e) {
            bad.increment();
            badPayloads.warn(
                    "Bad MQTT message on " + StringUtils.truncate(message.topic()) + ": " + e.getMessage(), null);
        }
        message.acknowledge().run();
    }

    private void sendWhenThereIsRoom(Envelope readings) throws InterruptedException {
        while (true) {
            try {
                readings.sendTo(session);
                problem = null;
                return;
            } catch (IllegalStateException e) {
                if (problem == null) {
                    outages.warn("MQTT messages wait at the broker: " + e.getMessage(), null);
                }
                problem = "messages wait at the broker: " + e.getMessage();
                Thread.sleep(POLL_MILLIS);
            }
        }
    }

    private void report(Throwable failure) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        String cause = Objects.requireNonNullElse(root.getMessage(), root.toString());
        String now = "no connection to the MQTT broker at " + broker + ": " + cause;
        if (!now.equals(problem)) {
            outages.warn("There is " + now + "; trying again", null);
        }
        problem = now;
    }
}
