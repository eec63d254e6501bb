package org.tagformula.spring.internal.channels;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Speaks Alertmanager's API v2. An alert ends at its {@code endsAt}, and a restart forgets it, so what is raised is sent
 * again and again. Alertmanager reads those times by its own clock, which each answer's {@code Date} tells.
 */
final class Alertmanager implements Sender {
    static final String PATH = "/api/v2/alerts";

    private static final int RESENDS_IN_A_LIFETIME = 4;
    private static final Duration HARMLESS_SKEW = Duration.ofSeconds(2);
    private static final int LONGEST_SUMMARY = 1_000;

    private record Firing(NotificationEvent event, Instant dueAgain) {}

    private final HttpEndpoint endpoint;
    private final AlertLabels labels;
    private final Duration resendEvery;
    private final InstantSource stopwatch;

    /** By notification, the least recently sent first. */
    private final Map<String, Firing> firing = new LinkedHashMap<>();

    private Duration aheadOfStopwatch;

    Alertmanager(ChannelSettings settings, HttpEndpoint endpoint, InstantSource clock, InstantSource stopwatch) {
        this.endpoint = endpoint;
        this.stopwatch = stopwatch;
        labels = new AlertLabels(settings);
        resendEvery = settings.resendEvery();
        aheadOfStopwatch = Duration.between(stopwatch.instant(), clock.instant());
    }

    @Override
    public void restore(List<NotificationEvent> raised) {
        firing.clear();
        note(raised, stopwatch.instant());
    }

    @Override
    public List<NotificationEvent> dueAgain(int most) {
        Instant now = stopwatch.instant();
        return firing.values().stream()
                .takeWhile(alert -> !alert.dueAgain().isAfter(now))
                .limit(most)
                .map(Firing::event)
                .toList();
    }

    @Override
    public void send(List<NotificationEvent> events) throws Failure, InterruptedException {
        try {
            if (!postInTime(events)) {
                postInTime(events);
            }
        } catch (Failure failure) {
            // If its clear is refused, an alert must still run out. A refused raise gets another try with each resend.
            if (failure.kind != Failure.Kind.TEMPORARY && events.size() == 1) {
                note(events, stopwatch.instant().plus(resendEvery));
            }
            throw failure;
        }
        note(events, stopwatch.instant().plus(resendEvery));
    }

    private void note(List<NotificationEvent> events, Instant dueAgain) {
        for (NotificationEvent event : events) {
            firing.remove(event.notificationId());
            if (event.isRaised()) {
                firing.put(event.notificationId(), new Firing(event, dueAgain));
            }
        }
    }

    /** Returns false if the answer shows that the times were not those of Alertmanager's clock. */
    private boolean postInTime(List<NotificationEvent> events) throws Failure, InterruptedException {
        Duration assumed = aheadOfStopwatch;
        HttpAnswer answer =
                endpoint.post(Json.write(alerts(events, stopwatch.instant().plus(assumed))), null);
        answer.date().ifPresent(date -> aheadOfStopwatch = Duration.between(stopwatch.instant(), date));
        return aheadOfStopwatch.minus(assumed).abs().compareTo(HARMLESS_SKEW) <= 0;
    }

    private ArrayNode alerts(List<NotificationEvent> events, Instant now) {
        ArrayNode alerts = Json.newObject().arrayNode();
        Map<String, NotificationEvent> inThisCall = new HashMap<>();
        for (NotificationEvent event : events) {
            Firing sent = firing.get(event.notificationId());
            NotificationEvent earlier =
                    inThisCall.getOrDefault(event.notificationId(), sent == null ? event : sent.event());
            inThisCall.put(event.notificationId(), event);
            if (event.isRaised()) {
                add(alerts, event, event, now)
                        .put("endsAt", time(now.plus(resendEvery.multipliedBy(RESENDS_IN_A_LIFETIME))));
            }
            if (!event.isRaised() || earlier.severity() != event.severity()) {
                add(alerts, earlier, event, now).put("endsAt", time(now));
            }
        }
        return alerts;
    }

    private ObjectNode add(ArrayNode alerts, NotificationEvent labelled, NotificationEvent latest, Instant now) {
        ObjectNode alert = alerts.addObject();
        labels.of(labelled).forEach(alert.putObject("labels")::put);
        alert.putObject("annotations")
                .put("summary", EventText.line(latest.message(), LONGEST_SUMMARY))
                .put("description", String.join("\n", EventText.details(latest)))
                .put("notification_id", latest.notificationId());
        return alert.put("startsAt", time(latest.raisedAt().isAfter(now) ? now : latest.raisedAt()));
    }

    private static String time(Instant time) {
        return time.truncatedTo(ChronoUnit.MILLIS).toString();
    }
}
