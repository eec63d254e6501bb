package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.StringUtils;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.internal.BoundedLog;
import org.tagformula.spring.internal.Host;
import org.tagformula.spring.internal.Monitored;

/**
 * Feeds a session from an MQTT broker. One thread connects, subscribes and reads, and starts over when the connection
 * ends. A message is acknowledged once the session has saved it, so a full session slows the broker down.
 */
public final class MqttReadings implements SmartLifecycle, Monitored {
    static final String NAME = "mqtt";

    private static final Logger LOG = LoggerFactory.getLogger(MqttReadings.class);
    private static final long POLL_MILLIS = 200;
    private static final int MOST_IN_A_BATCH = 512;
    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long STOP_SECONDS = 30;

    private final Broker broker;
    private final Intake intake;
    private final Sparkplug sparkplug;
    private final LongAdder dropped = new LongAdder();
    private final BoundedLog drops = new BoundedLog(LOG);
    private final BoundedLog outages = new BoundedLog(LOG);
    private volatile @Nullable String problem = "not connected yet";
    private volatile @Nullable Thread reader;

    MqttReadings(Broker broker, Payloads payloads, Sparkplug sparkplug, FormulaSession session) {
        this.broker = broker;
        this.intake = new Intake(broker, payloads, sparkplug, session);
        this.sparkplug = sparkplug;
    }

    @Override
    public String name() {
        return NAME;
    }

    /** Returns why readings cannot arrive, or null while it is connected and subscribed. */
    @Override
    public @Nullable String problem() {
        String waiting = intake.blockage();
        return waiting != null ? waiting : problem;
    }

    /** Returns how many messages the session has taken. */
    public long accepted() {
        return intake.accepted.sum();
    }

    /** Returns how many messages could not be read, or were refused by the session. */
    public long bad() {
        return intake.bad.sum();
    }

    /** Returns how many messages were passed over because the broker only repeated them. */
    public long replayed() {
        return intake.replayed.sum();
    }

    /** Returns how many messages of QoS 0 were dropped because too many waited. */
    public long dropped() {
        return dropped.sum();
    }

    /** Returns how many Sparkplug messages and metrics were passed over or lost. */
    public long sparkplugPassedOver() {
        return sparkplug.passedOver.sum();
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
                thread.join(TimeUnit.SECONDS.toMillis(STOP_SECONDS));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** It stops just before the session, which would take every sensor for silent while the web server shuts down. */
    @Override
    public int getPhase() {
        return Host.PHASE + 1;
    }

    @Override
    public boolean isRunning() {
        return reader != null;
    }

    private void run() {
        long pause = FIRST_PAUSE_MILLIS;
        try {
            if (!broker.keepsSession()) {
                expectNoBacklog();
            }
            while (isRunning()) {
                long started = System.nanoTime();
                report("there is no connection to the MQTT broker at " + broker + ": "
                        + describe(readUntilDisconnected()));
                intake.showConnected(false);
                intake.tick();
                long longest = broker.properties.maxReconnectDelay().toMillis();
                pause = Math.min(longestPauseHasPassed(started) ? FIRST_PAUSE_MILLIS : pause * 2, longest);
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
        Inbox inbox = new Inbox(this::countDrop);
        intake.onConnecting();
        try (Connection connection = new Connection(broker, inbox, sparkplug.connecting())) {
            if (!connection.awaitConnected()) {
                expectNoBacklog();
            }
            List<MqttTopicFilter> refused = subscribe(connection, broker.filters);
            sparkplug.subscribed(connection, broker);
            long asked = System.nanoTime();
            BacklogEnd backlog = new BacklogEnd();
            while (isRunning()) {
                // Looked at first, so that what came before the end is taken.
                Throwable end = connection.end();
                if (readBatch(inbox, connection, backlog) == 0 && end != null) {
                    return end;
                }
                if (end == null && !refused.isEmpty() && longestPauseHasPassed(asked)) {
                    refused = subscribe(connection, refused);
                    asked = System.nanoTime();
                }
            }
            throw new InterruptedException();
        } catch (ExecutionException | RuntimeException e) {
            return e;
        }
    }

    private void expectNoBacklog() throws InterruptedException {
        if (intake.isCatchingUp()) {
            intake.showConnected(false);
            intake.caughtUp();
        }
    }

    /** Returns how many messages it has taken. */
    private int readBatch(Inbox inbox, Connection connection, BacklogEnd backlog) throws InterruptedException {
        boolean catchingUp = intake.isCatchingUp();
        List<Message> batch = inbox.take(MOST_IN_A_BATCH, catchingUp ? BacklogEnd.PATIENCE_MILLIS : POLL_MILLIS);
        for (Message message : batch) {
            intake.take(message, !backlog.seemsOver());
        }
        intake.tick();
        backlog.count(batch);
        if (intake.acknowledge(connection)
                && catchingUp
                && batch.size() < MOST_IN_A_BATCH
                && connection.end() == null) {
            if (backlog.endRound()) {
                intake.caughtUp();
            } else {
                connection.roundTrip();
            }
        }
        return batch.size();
    }

    private boolean longestPauseHasPassed(long sinceNanos) {
        return Duration.ofNanos(System.nanoTime() - sinceNanos).compareTo(broker.properties.maxReconnectDelay()) > 0;
    }

    /** Returns the filters that are refused. */
    private List<MqttTopicFilter> subscribe(Connection connection, List<MqttTopicFilter> filters)
            throws InterruptedException, ExecutionException {
        List<MqttTopicFilter> refused = connection.subscribe(filters);
        intake.showConnected(refused.size() < broker.filters.size());
        if (refused.isEmpty()) {
            problem = null;
            LOG.info("Reading {} from the MQTT broker at {}", broker.filters, broker);
        } else {
            report("the MQTT broker at " + broker + " refuses the topics " + refused);
        }
        return refused;
    }

    private void countDrop() {
        dropped.increment();
        drops.warn("Too many MQTT messages wait for the session, so the oldest of QoS 0 is dropped", null);
    }

    private static String describe(Throwable failure) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        return Objects.requireNonNullElse(root.getMessage(), root.toString());
    }

    private void report(String now) {
        if (!now.equals(problem)) {
            outages.warn(StringUtils.capitalize(now) + "; trying again", null);
        }
        problem = now;
    }
}
