package org.tagformula.spring.internal.actuate;

import com.github.benmanes.caffeine.cache.Cache;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.binder.cache.CaffeineCacheMetrics;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.springframework.beans.factory.ObjectProvider;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.SessionStats;
import org.tagformula.drools.internal.plan.spel.SpelText;
import org.tagformula.json.PassedOver;
import org.tagformula.spring.internal.channels.ChannelStatus;
import org.tagformula.spring.internal.channels.ConfiguredChannel;
import org.tagformula.spring.internal.mqtt.MqttReadings;
import org.tagformula.spring.internal.mqtt.Payloads;

/** The meters under {@code formula}. They are read when they are scraped, so a reading pays nothing for them. */
final class FormulaMetrics implements MeterBinder {
    private final ObjectProvider<FormulaSession> session;
    private final ObjectProvider<MqttReadings> mqtt;
    private final ObjectProvider<Payloads> payloads;
    private final ObjectProvider<ConfiguredChannel> channels;

    /** Takes providers, since a bean that the session needs may itself need the registry. */
    FormulaMetrics(
            ObjectProvider<FormulaSession> session,
            ObjectProvider<MqttReadings> mqtt,
            ObjectProvider<Payloads> payloads,
            ObjectProvider<ConfiguredChannel> channels) {
        this.session = session;
        this.mqtt = mqtt;
        this.payloads = payloads;
        this.channels = channels;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        session.ifUnique(found -> bindSession(found, registry));
        mqtt.ifUnique(found -> bindMqtt(found, registry));
        payloads.ifUnique(found -> bindPayloads(found, registry));
        channels.forEach(found -> bindChannel(found, registry));
        monitor(registry, "formula.compiled", FormulaCompiler.standard().cache());
        monitor(registry, "formula.spel", SpelText.cache());
    }

    private static void bindSession(FormulaSession session, MeterRegistry registry) {
        Map<String, ToDoubleFunction<SessionStats>> counters = Map.of(
                "formula.readings",
                stats -> stats.readings().total(),
                "formula.readings.late",
                stats -> stats.readings().late(),
                "formula.readings.dropped",
                stats -> stats.readings().dropped(),
                "formula.readings.mistyped",
                stats -> stats.readings().mistyped(),
                "formula.readings.refused",
                SessionStats::refusedReadings,
                "formula.firings",
                SessionStats::firings,
                "formula.notifications.raised",
                SessionStats::raised,
                "formula.events.dropped",
                SessionStats::droppedEvents,
                "formula.faults",
                SessionStats::faults);
        counters.forEach((name, count) -> FunctionCounter.builder(name, session, it -> count.applyAsDouble(it.stats()))
                .register(registry));
        Map<String, ToDoubleFunction<FormulaSession>> gauges = Map.of(
                "formula.readings.queued", it -> it.stats().queuedReadings(),
                "formula.events.undelivered", it -> it.stats().undeliveredEvents(),
                "formula.notifications.active", it -> it.notifications().size());
        gauges.forEach((name, level) -> Gauge.builder(name, session, level).register(registry));
        TimeGauge.builder(
                        "formula.deadline.lag",
                        session,
                        TimeUnit.MILLISECONDS,
                        it -> it.stats().deadlineLag().toMillis())
                .register(registry);
    }

    private static void bindMqtt(MqttReadings mqtt, MeterRegistry registry) {
        Gauge.builder("formula.mqtt.connected", mqtt, it -> it.problem() == null ? 1 : 0)
                .register(registry);
        countOutcomes(
                registry,
                "formula.mqtt.messages",
                mqtt,
                Map.of(
                        "accepted",
                        MqttReadings::accepted,
                        "bad",
                        MqttReadings::bad,
                        "replayed",
                        MqttReadings::replayed,
                        "dropped",
                        MqttReadings::dropped));
        FunctionCounter.builder("formula.mqtt.sparkplug.skipped", mqtt, MqttReadings::sparkplugPassedOver)
                .register(registry);
    }

    private static void bindPayloads(Payloads payloads, MeterRegistry registry) {
        for (PassedOver.Reason reason : PassedOver.Reason.values()) {
            FunctionCounter.builder("formula.mqtt.passed.over", payloads, it -> it.passedOver(reason))
                    .tag("reason", reason.name().toLowerCase(Locale.ROOT))
                    .register(registry);
        }
    }

    private static void bindChannel(ConfiguredChannel channel, MeterRegistry registry) {
        String name = channel.channelName();
        ChannelStatus status = channel.status();
        countOutcomes(
                registry,
                "formula.channel.events",
                channel,
                Map.of(
                        "delivered", it -> it.status().delivered(),
                        "refused", it -> it.status().refused(),
                        "dropped", ConfiguredChannel::dropped),
                "channel",
                name);
        FunctionCounter.builder("formula.channel.retries", status, ChannelStatus::retried)
                .tag("channel", name)
                .register(registry);
        Gauge.builder("formula.channel.waiting", channel, ConfiguredChannel::waiting)
                .tag("channel", name)
                .register(registry);
        Gauge.builder("formula.channel.working", status, it -> it.isWorking() ? 1 : 0)
                .tag("channel", name)
                .register(registry);
        if (channel.name().equals("webhook")) {
            countOutcomes(
                    registry,
                    "formula.webhook.calls",
                    status,
                    Map.of(
                            "delivered",
                            ChannelStatus::delivered,
                            "retried",
                            ChannelStatus::retried,
                            "rejected",
                            ChannelStatus::refused));
        }
    }

    private static <T> void countOutcomes(
            MeterRegistry registry, String name, T source, Map<String, ToDoubleFunction<T>> outcomes, String... tags) {
        outcomes.forEach((outcome, count) -> FunctionCounter.builder(name, source, count)
                .tags(tags)
                .tag("outcome", outcome)
                .register(registry));
    }

    /** With the tag keys of Boot's own caches: Prometheus wants the same ones on all meters of one name. */
    private static void monitor(MeterRegistry registry, String name, Cache<?, ?> cache) {
        CaffeineCacheMetrics.monitor(registry, cache, name, "cache.manager", "formula", "name", name);
    }
}
