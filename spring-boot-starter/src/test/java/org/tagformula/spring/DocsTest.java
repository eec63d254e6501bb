package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.tester;
import static org.tagformula.spring.Apps.withYaml;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.NotificationEvent;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class DocsTest {
    private static final Path MODULE = Docs.ROOT.resolve("spring-boot-starter");

    @Test
    void theJavaExamplesAreCodeThatTheTestsRun() throws IOException {
        StringBuilder tests = new StringBuilder();
        try (Stream<Path> files = Files.walk(MODULE.resolve("src/test/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                tests.append(Files.readString(file).replaceAll("\\s", ""));
            }
        }
        assertThat(Docs.blocks("spring.md", "java"))
                .isNotEmpty()
                .allMatch(example -> tests.indexOf(example.replaceAll("\\s", "")) >= 0);
        assertThat(MODULE.resolve("src/test/resources/rules/alarms.yaml")).hasContent(Docs.block("spring.md", "yaml"));
    }

    @Test
    void theApplicationYamlExampleRaises(@TempDir Path folder) throws IOException {
        withYaml(PSEUDO, folder, Docs.blocks("spring.md", "yaml").get(1))
                .run(context -> assertThat(tester(context)
                                .accept("P1/flow", 3)
                                .advance(Duration.ofMinutes(1))
                                .events())
                        .extracting(NotificationEvent::message)
                        .containsExactly("Low flow on P1"));
    }

    @Test
    void theDrlExamplePages(@TempDir Path folder) throws IOException {
        String drl = Docs.block("spring.md", "drl")
                .replace("com.acme.Pager", DroolsBeansTest.Pager.class.getCanonicalName());
        Files.writeString(folder.resolve("a.drl"), drl);
        PSEUDO.withPropertyValues("formula.rules=" + folder)
                .withBean(DroolsBeansTest.Pager.class)
                .run(context -> {
                    tester(context).accept("pressure", 9);
                    assertThat(context.getBean(DroolsBeansTest.Pager.class).pages)
                            .containsExactly("Over pressure");
                });
    }

    @Test
    void everyPropertyIsDescribedForIdesAndInTheManual() throws IOException {
        JsonNode metadata = JsonMapper.shared()
                .readTree(MODULE.resolve("target/classes/META-INF/spring-configuration-metadata.json"));
        String manual = Docs.page("spring.md")
                + Docs.page("spring-operations.md")
                + Docs.page("kafka.md")
                + Docs.page("mqtt.md")
                + Docs.page("webhook.md");
        assertThat(metadata.path("properties")
                        .valueStream()
                        .filter(it -> it.path("name").asString().startsWith("formula.")))
                .hasSizeGreaterThan(30)
                .allSatisfy(property -> {
                    assertThat(property.path("description").asString("")).isNotBlank();
                    assertThat(manual.contains("`" + property.path("name").asString()))
                            .as(property.path("name").asString())
                            .isTrue();
                });
    }
}
