package org.tagformula.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.ReadingSource;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;

class DocsTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));

    private record Client(List<String> topics) {
        void publish(Publication publication) {
            topics.add(publication.topic());
        }
    }

    @Test
    void theJavaExampleFeedsASession() throws IOException {
        String topic = "spBv1.0/g/NDATA/n";
        byte[] payload = Plant.passive().encode("NDATA", 5, Plant.named("a", 11));
        Client client = new Client(new ArrayList<>());
        Rulebase rules = Rulebase.builder()
                .add("high.yaml", "conditions: {high: {when: tagValue('g/n/a') > 10}}")
                .build();
        try (FormulaSession session =
                TagFormula.session().pseudoClock(Plant.START).start(rules)) {
            SparkplugHost host = SparkplugHost.builder().hostId("alarms").build();
            ReadingSource source = session.source("sparkplug");

            Outcome outcome = host.receive(topic, payload, session.now(), false, source);
            outcome.readings().forEach(readings -> source.add(readings.timestamp(), readings.data()));
            source.commit();
            outcome.publications().forEach(client::publish);
            outcome.passedOver().forEach(System.err::println);

            session.fire();
            assertThat(session.notifications()).hasSize(1);
            assertThat(client.topics).containsExactly("spBv1.0/g/NCMD/n");
        }
        String example = Files.readString(ROOT.resolve("docs/sparkplug.md")).split("```(java)?")[1];
        assertThat(Files.readString(
                        ROOT.resolve("formula-sparkplug/src/test/java/org/tagformula/sparkplug/DocsTest.java")))
                .containsIgnoringWhitespaces(example);
    }
}
