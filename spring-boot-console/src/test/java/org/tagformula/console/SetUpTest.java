package org.tagformula.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.tagformula.console.Service.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.RequestBuilder;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.filter.ForwardedHeaderFilter;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.state.StateStore;
import org.tagformula.spring.FormulaAutoConfiguration;
import org.tagformula.spring.FormulaSessionCustomizer;

/** The console under other settings. A request from elsewhere is a mock. */
class SetUpTest {
    private final WebApplicationContextRunner application = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    FormulaAutoConfiguration.class, ConsoleAutoConfiguration.class, WebMvcAutoConfiguration.class))
            .withPropertyValues("formula.console.path=/", "formula.drain-timeout=0s");

    private static MockHttpServletResponse ask(WebApplicationContext context, RequestBuilder request) throws Exception {
        return MockMvcBuilders.webAppContextSetup(context)
                .addFilters(new ForwardedHeaderFilter(false))
                .build()
                .perform(request)
                .andReturn()
                .getResponse();
    }

    private static void awaitStatus(WebApplicationContext context, String... texts) {
        eventually(() ->
                assertThat(ask(context, get("/status")).getContentAsString()).contains(texts));
    }

    private static MockHttpServletRequestBuilder from(String peer, String host) {
        return get("/tags").remoteAddress(peer).header("Host", host);
    }

    @Test
    void withoutSpringSecurityItAnswersOnLoopbackOnly() {
        application.run(context -> {
            Map<RequestBuilder, String> answers = Map.of(
                    from("127.0.0.1", "localhost:8080"), "[]",
                    from("0:0:0:0:0:0:0:1", "[::1]:8080"), "[]",
                    from("192.0.2.1", "localhost"), "only on loopback",
                    from("192.0.2.1", "localhost").header("X-Forwarded-For", "127.0.0.1"), "only on loopback",
                    from("127.0.0.1", "localhost").header("X-Forwarded-For", "192.0.2.1"), "behind a proxy",
                    from("127.0.0.1", "plant.example").header("X-Forwarded-Host", "localhost"), "behind a proxy",
                    from("127.0.0.1", "localhost.example"), "addressed as localhost",
                    from("127.0.0.1", "127.0.0.1.example"), "addressed as localhost");
            for (var expected : answers.entrySet()) {
                MockHttpServletResponse answer = ask(context, expected.getKey());
                assertThat(answer.getContentAsString()).contains(expected.getValue());
                assertThat(answer.getStatus()).isEqualTo(expected.getValue().equals("[]") ? 200 : 403);
            }
        });
    }

    @Test
    void tomcatsOwnHandlingOfProxiesOpensNothing() {
        try (Service service = new Service(List.of(), "server.forward-headers-strategy=native")) {
            assertThat(service.get("/tags", "X-Forwarded-For", "127.0.0.1, 10.0.0.5")
                            .body())
                    .contains("set it to none");
        }
    }

    @Test
    void atTheRootTheApplicationsOwnRouteWins() {
        application.withBean(RoutesTest.OwnRoutes.class).run(context -> {
            assertThat(ask(context, from("192.0.2.1", "plant.example")).getContentAsString())
                    .isEqualTo("own");
            awaitStatus(context, "none has arrived");
        });
    }

    @Test
    void onKafkaItSaysThatThereIsNoSession(@TempDir Path folder) throws IOException {
        try (Socket dead = new Socket()) {
            dead.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            application
                    .withPropertyValues(
                            "formula.kafka.bootstrap-servers=127.0.0.1:" + dead.getLocalPort(),
                            "formula.kafka.application-id=plant",
                            "formula.kafka.partition-by=site",
                            "formula.kafka.properties.state.dir=" + folder)
                    .run(context -> {
                        assertThat(ask(context, get("/notifications")).getStatus())
                                .isEqualTo(501);
                        awaitStatus(context, "On Kafka each task has its own");
                    });
        }
    }

    @Test
    void tellsOfAHistoryThatCannotBeWrittenAndOfCatchingUp(@TempDir Path folder) {
        application.withPropertyValues("formula.state.directory=" + folder).run(context -> {
            eventually(() -> assertThat(folder.resolve("history")).isNotEmptyDirectory());
            Files.move(folder.resolve("history"), folder.resolve("moved"));
            Files.createFile(folder.resolve("history"));
            context.getBean(FormulaSession.class).accept("S/P1/t", 85);
            awaitStatus(context, "\"name\":\"history\"");
            Files.delete(folder.resolve("history"));
            Files.move(folder.resolve("moved"), folder.resolve("history"));
        });
        application
                .withPropertyValues("formula.state.directory=" + folder)
                .withBean(FormulaSessionCustomizer.class, () -> builder -> builder.catchUp("plc", Duration.ofHours(1)))
                .run(context -> awaitStatus(context, "{\"name\":\"catchingUp\",\"detail\":\"plc\"}"));
    }

    @Test
    void tellsThatNothingIsLoaded(@TempDir Path rules) throws IOException {
        Files.writeString(rules.resolve("a.yaml"), "conditions: {}");
        application
                .withPropertyValues("formula.rules=" + rules)
                .run(context -> awaitStatus(context, "no condition or formula is loaded"));
    }

    @Test
    void tellsOfAFailingStoreAndOfDroppedEvents() {
        AtomicBoolean full = new AtomicBoolean();
        StateStore store = new StateStore() {
            @Override
            public void load(BiConsumer<String, byte[]> records) {}

            @Override
            public void save(Map<String, byte[]> changes) throws IOException {
                if (full.get()) {
                    throw new IOException("the disk is full");
                }
            }
        };
        application
                .withPropertyValues("formula.limits.max-undelivered-events=2")
                .withBean(StateStore.class, () -> store)
                .run(context -> {
                    full.set(true);
                    FormulaSession session = context.getBean(FormulaSession.class);
                    for (int reading = 0; reading < 9; reading++) {
                        session.accept("S/P1/t", reading % 2 == 0 ? 85 : 20);
                    }
                    awaitStatus(context, "the disk is full", "droppedEvents");
                    full.set(false);
                    eventually(() -> assertThat(ask(context, get("/status")).getContentAsString())
                            .doesNotContain("the disk is full", "droppedEvents"));
                });
    }

    @ParameterizedTest
    @CsvSource({
        "formula.console.path=alarms/*, a plain path",
        "formula.console.operator=x, formula.console.operator is no property"
    })
    void refusesABadProperty(String property, String cause) {
        application
                .withPropertyValues(property)
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining(cause));
    }

    @ParameterizedTest
    @CsvSource({"formula.console.enabled=false", "formula.enabled=false"})
    void canBeTurnedOff(String property) {
        application
                .withPropertyValues(property)
                .run(context ->
                        assertThat(ask(context, get("/status")).getStatus()).isEqualTo(404));
    }
}
