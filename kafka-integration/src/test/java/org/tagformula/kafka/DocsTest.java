package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Produced;
import org.junit.jupiter.api.Test;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;

class DocsTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));

    private static String block(String language) throws IOException {
        return block(language, 1);
    }

    private static String block(String language, int number) throws IOException {
        return Files.readString(ROOT.resolve("docs/kafka.md"))
                .split("```" + language + "\n")[number]
                .split("```")[0];
    }

    @Test
    void theJavaExampleBuildsTheTopicsAndStoresThatThePageNames() throws IOException {
        Rulebase rulebase = Fleet.rules(block("yaml"));
        StreamsBuilder builder = new StreamsBuilder();
        FormulaStreams.of(rulebase)
                .partitionBy("site")
                .shared("limits/{name}")
                .allowedLateness(Duration.ofSeconds(10))
                .events(builder, "readings")
                .to("notification-events", Produced.with(Serdes.String(), FormulaSerdes.events()));

        assertThat(builder.build().describe().toString())
                .contains(
                        "topic: formula-readings-by-key-repartition",
                        "topic: readings-dead-letters",
                        "formula-readings-state",
                        "formula-readings-waiting");
        assertThat(Files.readString(ROOT.resolve("kafka-integration/src/test/java/org/tagformula/kafka/DocsTest.java")))
                .containsIgnoringWhitespaces(block("java"), block("java", 2));
    }

    private static FormulaStreams options() throws IOException {
        return FormulaStreams.of(Fleet.rules(block("yaml"))).partitionBy("site").shared("limits/{name}");
    }

    @Test
    void theExampleCommandShelves() throws IOException {
        try (Driver driver = new Driver(options().acceptCommands(), Fleet.START)) {
            driver.send("any", block("json")).at(10).command(block("json", 2));

            assertThat(driver.at(20)
                            .send(20, Map.of("North/P1/pressure", 1))
                            .at(7200)
                            .told())
                    .containsExactly("0s raised over-pressure North", "920s raised silent North");
            assertThat(driver.at(7201).told()).containsExactly("20s cleared over-pressure North");
        }
    }

    @Test
    void theExampleInJavaAcknowledges() throws IOException {
        String secret = "a secret for this test";
        List<FormulaSession> sessions = new ArrayList<>();
        FormulaStreams options = options().acceptCommandsSignedWith(secret);
        options.onStart = sessions::add;
        try (Driver producer = new Driver(options, Fleet.START)) {
            NotificationEvent event =
                    producer.send("any", block("json")).at(10).output.readValue();
            producer.send(OperatorCommand.acknowledge(event).by("night shift").toRecord("readings", secret));
            producer.at(20);

            assertThat(sessions.get(0).notifications().get(0).getAcknowledgedBy())
                    .isEqualTo("night shift");
        }
    }

    @Test
    void theExampleRecordRaisesAndThenFallsSilent() throws IOException {
        try (Driver driver = new Driver(options(), Fleet.START)) {
            assertThat(driver.send("any", block("json")).at(3600).told())
                    .containsExactly("0s raised over-pressure North", "900s raised silent North");
        }
    }
}
