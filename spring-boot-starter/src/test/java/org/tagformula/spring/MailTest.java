package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.HOSTILE;
import static org.tagformula.spring.Apps.PUMPS;
import static org.tagformula.spring.Apps.channel;
import static org.tagformula.spring.Apps.eventually;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.mail.autoconfigure.MailSenderAutoConfiguration;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.mail.javamail.JavaMailSenderImpl;

class MailTest {
    private final GreenMail server = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());
    private ApplicationContextRunner app;

    static ApplicationContextRunner withServer(ApplicationContextRunner runner, int port) {
        return runner.withConfiguration(AutoConfigurations.of(MailSenderAutoConfiguration.class))
                .withPropertyValues("spring.mail.host=127.0.0.1", "spring.mail.port=" + port);
    }

    @BeforeEach
    void start() {
        server.start();
        app = withServer(PUMPS, server.getSmtp().getPort())
                .withPropertyValues(channel("duty", "type=mail", "to=duty@example.com"));
    }

    @AfterEach
    void stop() {
        server.stop();
    }

    private List<String> subjects() throws MessagingException {
        List<String> subjects = new ArrayList<>();
        for (MimeMessage mail : server.getReceivedMessages()) {
            subjects.add(mail.getSubject());
        }
        return subjects;
    }

    private static void raiseAndAwaitProblem(AssertableApplicationContext context, String problem) {
        session(context).accept("P1/t", 85);
        session(context).fire();
        eventually(() -> assertThat(health(context).getDetails().get("channels.duty"))
                .asString()
                .contains(problem));
    }

    @Test
    void theManualGetsFromAnMqttReadingToAMail(@TempDir Path folder) throws IOException {
        String page = "mqtt-to-mail.md";
        try (Mosquitto broker = new Mosquitto(folder)) {
            broker.start();
            Apps.withYaml(withServer(Apps.LIVE, server.getSmtp().getPort()), folder, Docs.block(page, "yaml"))
                    .withPropertyValues(broker.property(), "formula.state.directory=" + folder.resolve("state"))
                    .run(context -> {
                        eventually(() -> assertThat(session(context).value("$formula/mqtt/connected"))
                                .isEqualTo(true));
                        Matcher command = Pattern.compile("mosquitto_pub -t (\\S+) -m (\\S+)")
                                .matcher(Docs.block(page, "sh"));
                        for (int mails = 1; command.find(); mails++) {
                            broker.publish(command.group(1), false, command.group(2));
                            server.waitForIncomingEmail(Apps.PATIENCE.toMillis(), mails);
                        }
                        assertThat(subjects())
                                .isEqualTo(Docs.block(page, "text").lines().toList());
                        assertThat(server.getReceivedMessages()[0].getFrom()[0]).hasToString("alarms@example.com");
                    });
        }
    }

    @Test
    void hostileTextAddsNoHeaderAndIsNotDecoded() {
        app.run(context -> {
            tester(context).accept(Map.of("note", HOSTILE, "P1/t", 85));
            tester(context).accept(Map.of("note", "", "=?utf-8?b?QQ==?= =?utf-8?b?QQ==?=/t", 85));
            assertThat(subjects())
                    .satisfiesExactly(
                            first -> assertThat(first)
                                    .contains("<!channel>", "Bcc: a@example.com")
                                    .endsWith("é"),
                            second -> assertThat(second).contains("b?QQ"));
            MimeMessage mail = server.getReceivedMessages()[0];
            assertThat(mail.getHeader("Bcc")).isNull();
            assertThat(mail.getContentType()).isEqualTo("text/plain; charset=UTF-8");
            assertThat(mail.getContent().toString())
                    .contains("pump: P1", "Raised at 2026-01-01T00:00:00Z with P1/t = 85", "Why it was raised");
        });
    }

    @Test
    void aFloodIsAFewMailsAndItsCriticalLeadsOne() {
        app.run(context -> {
            Apps.flood(context);
            tester(context).raised();
            assertThat(subjects())
                    .hasSizeLessThanOrEqualTo(6)
                    .anyMatch(subject -> subject.matches("\\[CRITICAL.*] hot on P5000.*"));
            assertThat(subjects().stream()
                            .map(Pattern.compile("(\\d+) still raised")::matcher)
                            .mapToInt(digest -> digest.find() ? Integer.parseInt(digest.group(1)) : 1)
                            .sum())
                    .isEqualTo(5_001);
        });
    }

    @Test
    void aSilentServerTimesOutAndTheApplicationsOwnSenderIsLeftAlone() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            app.withPropertyValues(
                            "spring.mail.port=" + silent.getLocalPort(),
                            "formula.channels.duty.timeout=100ms",
                            "formula.drain-timeout=10ms")
                    .run(context -> {
                        raiseAndAwaitProblem(context, "timed out");
                        assertThat(context.getBean(JavaMailSenderImpl.class)
                                        .getSession()
                                        .getProperties())
                                .isEmpty();
                    });
        }
    }

    @Test
    void aWrongPasswordLosesNoMail() {
        server.setUser("alarms@example.com", "alarms@example.com", "old");
        app.withPropertyValues("spring.mail.username=alarms@example.com", "spring.mail.password=renewed")
                .run(context -> {
                    raiseAndAwaitProblem(context, "535");
                    server.setUser("alarms@example.com", "alarms@example.com", "renewed");
                    tester(context).raised();
                    assertThat(server.getReceivedMessages()[0].getFrom()[0]).hasToString("alarms@example.com");
                });
    }

    /** GreenMail takes every recipient and every message. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RCPT TO:<gone | 550 no such user | did not take it for [gone@example.com] | true
            .             | 554 spam         | refused the message: 554 spam          | true
            .             | 451 later        | cannot be sent: 451 later              | false
            MAIL FROM     | 554 not from you | cannot be sent: 554 not from you       | false
            RCPT TO       | 554 no relaying  | 554 no relaying                        | false
            """)
    void givesUpOnlyWhereAnotherTryWouldNotHelp(String command, String reply, String shown, boolean forGood)
            throws IOException {
        try (ScriptedMailServer scripted = new ScriptedMailServer(command, reply)) {
            app.withPropertyValues(
                            "spring.mail.port=" + scripted.port(),
                            "formula.channels.duty.to=duty@example.com,gone@example.com",
                            "formula.drain-timeout=10ms")
                    .run(context -> {
                        raiseAndAwaitProblem(context, shown);
                        assertThat(session(context).awaitDelivery(forGood ? Apps.PATIENCE : Duration.ofMillis(50)))
                                .isEqualTo(forGood);
                    });
        }
    }
}
