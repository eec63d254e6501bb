package org.tagformula.spring.internal.channels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.tagformula.core.Explanation;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.drools.internal.outlet.channel.UrgentFirst;

/** Feeds a channel on a clock that the test moves. */
class ConfiguredChannelTest implements Channel.Feed {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private record Waiting(long number, Severity severity, boolean isReminder, String alarm, NotificationEvent event)
            implements UrgentFirst.Waiting {}

    private record Call(Duration at, List<NotificationEvent> events) {}

    private final UrgentFirst<Waiting> backlog = new UrgentFirst<>();
    private final List<Call> calls = new ArrayList<>();
    private final List<NotificationEvent> taken = new ArrayList<>();
    private final List<NotificationEvent> refused = new ArrayList<>();
    private Instant now = START;
    private long added;
    private Sender receiver = events -> {};
    private ConfiguredChannel channel;

    private void open(String type) {
        Map<String, String> properties =
                Map.of("formula.channels.a.type", type, "formula.channels.a.url", "http://127.0.0.1:1");
        ChannelSettings settings =
                ChannelSettings.bind(new Binder(new MapConfigurationPropertySource(properties)), "a");
        Sender recording = events -> {
            calls.add(new Call(Duration.between(START, now), events));
            receiver.send(events);
            taken.addAll(events);
        };
        channel = new ConfiguredChannel(settings, recording, new Secrets(settings, null), () -> now, () -> now);
        channel.start(this, List.of());
    }

    @Override
    public long waiting() {
        return backlog.size();
    }

    @Override
    public long dropped() {
        return 0;
    }

    @Override
    public void refused(NotificationEvent event, String name, String reason) {
        refused.add(event);
    }

    private NotificationEvent raise(Severity severity) {
        String id = "P" + added++;
        NotificationEvent event = new NotificationEvent(
                id,
                NotificationEvent.Kind.RAISED,
                now,
                id,
                "hot",
                Map.of("pump", id),
                severity,
                "hot",
                now,
                null,
                new Explanation(List.of()));
        backlog.add(new Waiting(added, severity, false, id, event));
        return event;
    }

    private void pass(Duration time) throws InterruptedException {
        Instant end = now.plus(time);
        while (backlog.size() > 0) {
            Instant next = now.plus(channel.pause(backlog.mostSevere(Long.MAX_VALUE)));
            if (next.isAfter(end)) {
                break;
            }
            now = next;
            deliver(backlog.next(channel.batchSize(), Long.MAX_VALUE));
        }
        now = end;
    }

    private boolean deliver(List<Waiting> batch) throws InterruptedException {
        try {
            channel.deliver(batch.stream().map(Waiting::event).toList());
        } catch (IOException e) {
            return false;
        }
        batch.forEach(backlog::remove);
        return true;
    }

    private static Failure answer(int status, String retryAfter) {
        Map<String, List<String>> headers =
                Map.of("Retry-After", List.of(retryAfter), "Date", List.of("Sat, 14 Mar 2026 10:00:00 GMT"));
        return new HttpAnswer(status, HttpHeaders.of(headers, (name, value) -> true), "").asFailure("it");
    }

    private void answerAlways(int status, String retryAfter) {
        receiver = events -> {
            throw answer(status, retryAfter);
        };
    }

    @Test
    void pausesGrowToHalfAMinuteAndStartAfreshAfterASuccess() throws InterruptedException {
        open("webhook");
        answerAlways(503, "");
        raise(Severity.WARNING);
        pass(Duration.ofMinutes(2));
        assertThat(IntStream.range(1, calls.size())
                        .mapToLong(i ->
                                calls.get(i).at().minus(calls.get(i - 1).at()).toMillis()))
                .containsExactly(100L, 200L, 400L, 800L, 1_600L, 3_200L, 6_400L, 12_800L, 25_600L, 30_000L, 30_000L);

        receiver = events -> {};
        pass(Duration.ofMinutes(1));
        assertThat(channel.problem()).isNull();
        answerAlways(503, "");
        raise(Severity.WARNING);
        pass(Duration.ZERO);
        assertThat(channel.pause(Severity.WARNING)).hasMillis(100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            120                           | PT2M
            Sat, 14 Mar 2026 10:00:45 GMT | PT45S
            99999999999999999999999       | PT10M
            Sat, 14 Mar 2026 09:00:00 GMT | PT0.1S
            -5                            | PT0.1S
            soon                          | PT0.1S
            """)
    void honoursRetryAfterWithinBounds(String header, Duration pause) throws InterruptedException {
        open("webhook");
        answerAlways(429, header);
        raise(Severity.CRITICAL);
        pass(Duration.ZERO);
        assertThat(channel.pause(Severity.CRITICAL)).isEqualTo(pause);
    }

    @Test
    void aConflictOnARepeatIsTriedAgainButNotForEver() throws InterruptedException {
        open("webhook");
        pass(Duration.ofSeconds(1));
        answerAlways(503, "");
        NotificationEvent event = raise(Severity.WARNING);
        pass(Duration.ZERO);
        answerAlways(409, "");
        pass(Duration.ofMinutes(2));
        assertThat(refused).isEmpty();
        pass(Duration.ofMinutes(1));
        assertThat(refused).containsExactly(event);
    }

    @Test
    void aFloodThatTricklesInIsAFewMessagesAndHoldsBackNothingMoreSevere() throws InterruptedException {
        open("slack");
        for (int i = 0; i < 5_000; i++) {
            raise(Severity.WARNING);
            if (i == 2_500) {
                NotificationEvent critical = raise(Severity.CRITICAL);
                pass(Duration.ZERO);
                assertThat(taken).contains(critical);
            }
            pass(Duration.ofMillis(12));
        }
        pass(Duration.ofMinutes(1));
        assertThat(taken).hasSize(5_001);
        assertThat(calls).hasSizeLessThanOrEqualTo(8);
        assertThat(calls.subList(0, 5))
                .extracting(call -> call.at().toMillis())
                .containsExactly(0L, 1_000L, 2_000L, 3_000L, 4_000L);

        pass(Duration.ofMinutes(5));
        NotificationEvent lone = raise(Severity.WARNING);
        pass(Duration.ZERO);
        assertThat(taken).endsWith(lone);
    }

    @Test
    void aFloodOfCriticalsWaitsFiveSecondsAtMostAndShutdownNotAtAll() throws InterruptedException {
        open("ntfy");
        for (int i = 0; i < 600; i++) {
            raise(Severity.CRITICAL);
            pass(Duration.ofMillis(100));
        }
        assertThat(calls)
                .hasSizeLessThan(20)
                .allSatisfy(
                        call -> assertThat(Duration.between(call.events().get(0).time(), START.plus(call.at())))
                                .isLessThanOrEqualTo(Duration.ofSeconds(5)));
        assertThat(channel.pause(Severity.CRITICAL)).isPositive();
        channel.beginClosing();
        assertThat(channel.pause(Severity.CRITICAL)).isZero();
    }

    @Test
    void oneBadEventDoesNotTakeItsBatchWithItAndShowsForAnHour() throws InterruptedException {
        open("slack");
        NotificationEvent bad = IntStream.range(0, 5_000)
                .mapToObj(i -> raise(Severity.WARNING))
                .toList()
                .get(3_333);
        receiver = events -> {
            if (events.contains(bad)) {
                throw answer(400, "");
            }
        };
        pass(Duration.ofMinutes(2));
        assertThat(refused).containsExactly(bad);
        assertThat(taken).hasSize(4_999).doesNotHaveDuplicates();
        assertThat(calls).hasSizeLessThan(40);
        assertThat(channel.status().isWorking()).isTrue();
        assertThat(channel.problem()).contains("refused", "raised hot on P3333", "it answered 400");
        pass(Duration.ofHours(1));
        assertThat(channel.problem()).isNull();
    }
}
