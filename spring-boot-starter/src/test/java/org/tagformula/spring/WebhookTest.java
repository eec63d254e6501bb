package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.HIGH;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.tagformula.drools.NotificationEvent;
import tools.jackson.databind.json.JsonMapper;

class WebhookTest {
    private Receiver receiver;
    private ApplicationContextRunner app;

    @BeforeEach
    void listen() throws IOException {
        receiver = new Receiver();
        app = PSEUDO.withPropertyValues(HIGH, receiver.property());
    }

    @AfterEach
    void stop() {
        receiver.close();
    }

    @Test
    void postsTheDocumentedJson() {
        app.withPropertyValues("formula.webhook.headers.X-Api-Key=secret").run(context -> {
            NotificationEvent raise = tester(context)
                    .accept("flow", 12.5)
                    .advance(Duration.ofSeconds(5))
                    .events()
                    .get(0);
            tester(context).accept("flow", 1);

            Receiver.Call call = receiver.calls.get(0);
            assertThat(call.body()).isEqualTo(JsonMapper.shared().readTree(Docs.block("webhook.md", "json")));
            assertThat(call.headers().getFirst("Idempotency-Key")).isEqualTo(raise.eventId());
            assertThat(call.headers().getFirst("X-Api-Key")).isEqualTo("secret");
            assertThat(call.headers().getFirst("Content-Type")).isEqualTo("application/json");
            assertThat(receiver.calls.get(1).body().path("reason").asString()).isEqualTo("recovered");
        });
    }

    @Test
    void deliversWhileTheApplicationKeepsTheCommonPoolBusy() {
        Semaphore work = new Semaphore(0);
        int threads = ForkJoinPool.getCommonPoolParallelism();
        IntStream.range(0, threads).forEach(thread -> ForkJoinPool.commonPool().execute(work::acquireUninterruptibly));
        try {
            eventually(() -> assertThat(work.getQueueLength()).isEqualTo(threads));
            app.run(context -> {
                tester(context).accept("x", 11).accept("x", 9);
                assertThat(receiver.calls).extracting(Receiver.Call::kind).containsExactly("raised", "cleared");
            });
        } finally {
            work.release(threads);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 429, 409, 401, 404, 302, Receiver.STALL})
    void triesAgainInOrderWithTheSameKey(int answer) {
        receiver.answers.add(answer);
        app.withPropertyValues("formula.webhook.timeout=" + (answer == Receiver.STALL ? "1s" : "30s"))
                .run(context -> {
                    session(context).accept("x", 11);
                    session(context).advance(Duration.ofSeconds(1));
                    tester(context).accept("x", 9);
                    assertThat(receiver.calls)
                            .extracting(Receiver.Call::kind)
                            .containsExactly("raised", "raised", "cleared");
                    assertThat(receiver.calls.get(1).headers())
                            .isEqualTo(receiver.calls.get(0).headers());
                    assertThat(calls(context, "retried")).isEqualTo(1);
                });
    }

    private static double calls(ApplicationContext context, String outcome) {
        return ActuatorTest.registry(context)
                .get("formula.webhook.calls")
                .tag("outcome", outcome)
                .functionCounter()
                .count();
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 409})
    void countsARefusalOfTheEventItselfAndGoesOn(int answer) {
        receiver.answers.add(answer);
        // In real time, where the event is younger than the channel, and so is known to be no repeat.
        Apps.LIVE.withPropertyValues(HIGH, receiver.property()).run(context -> {
            tester(context).accept("x", 11);
            assertThat(health(context).getDetails()).containsEntry("webhook", "the webhook answered " + answer);
            tester(context).accept("x", 9);
            assertThat(receiver.calls).extracting(Receiver.Call::kind).containsExactly("raised", "cleared");
            assertThat(calls(context, "rejected")).isEqualTo(1);
            assertThat(calls(context, "delivered")).isEqualTo(1);
            assertThat(health(context).getDetails().get("webhook"))
                    .asString()
                    .contains("refused", "raised high", "answered " + answer);
        });
    }

    @Test
    void anUndeliveredEventSurvivesARestart(@TempDir Path folder) throws IOException {
        receiver.answers.addAll(Collections.nCopies(100, 503));
        ApplicationContextRunner saving =
                app.withPropertyValues("formula.state.directory=" + folder, "formula.drain-timeout=10ms");
        saving.run(context -> {
            session(context).accept("x", 11);
            session(context).fire();
            eventually(() -> assertThat(receiver.calls).isNotEmpty());
        });
        try (Receiver next = new Receiver()) {
            saving.withPropertyValues(next.property())
                    .run(context -> tester(context).raised());
            assertThat(next.calls)
                    .extracting(Receiver.Call::body)
                    .containsExactly(receiver.calls.get(0).body());
        }
    }

    @Test
    void followsAnSslBundleAndUsesTheUrlsCredentials(@TempDir Path folder) throws Exception {
        Certificate certificate = Certificate.in(folder);
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(certificate.serverContext()));
        try (Receiver secure = new Receiver(server)) {
            Certificate.withStaleBundle(app)
                    .withPropertyValues(
                            "formula.webhook.url=https://a:b@" + secure.address(),
                            "formula.webhook.ssl-bundle=stale",
                            "spring.ssl.bundle.pem.plant.options.enabled-protocols=TLSv1.2",
                            certificate.trust())
                    .run(context -> {
                        session(context).accept("x", 11);
                        session(context).fire();
                        eventually(() -> assertThat(health(context).getDetails().get("webhook"))
                                .asString()
                                .contains("certification path"));
                        Certificate.renew(context);
                        tester(context).raised();
                    });
            assertThat(secure.calls.get(0).headers().getFirst("Authorization")).isEqualTo("Basic YTpi");
            assertThat(secure.protocol).isEqualTo("TLSv1.2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"url=", "enabled=false"})
    void backsOff(String property) {
        app.withPropertyValues("formula.webhook." + property)
                .run(context -> assertThat(context).doesNotHaveBean("formulaWebhook"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"url=127.0.0.1/secret", "timeout=0s", "headers.Host=secret", "ssl-bundle=none"})
    void reportsABadSettingWithoutItsValue(String property) {
        app.withPropertyValues("formula.webhook." + property)
                .run(context -> assertThat(report(context))
                        .contains("formula.webhook." + property.split("[=.]")[0])
                        .doesNotContain("secret"));
    }
}
