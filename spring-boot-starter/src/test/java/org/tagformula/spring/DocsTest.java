package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.tester;
import static org.tagformula.spring.Apps.withYaml;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.tagformula.core.Limit;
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
        assertThat(tests).contains(Docs.block("payloads.md", "java").replaceAll("\\s", ""));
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
        String manual = manual();
        assertThat(properties()).hasSizeGreaterThan(30).allSatisfy((name, property) -> {
            assertThat(property.path("description").asString("")).as(name).isNotBlank();
            assertThat(manual.contains("`" + name)).as(name).isTrue();
        });
    }

    @Test
    void theManualsTablesGiveRealPropertiesAndTheirDefaults() throws IOException {
        Map<String, JsonNode> properties = properties();
        Pattern rowWithDefault = Pattern.compile("(?m)^\\| `(formula\\.[a-z.-]+)` \\| (?:`([^`]+)` )?\\|");
        assertThat(rowWithDefault.matcher(manual()).results())
                .hasSizeGreaterThan(25)
                .allSatisfy(row -> {
                    assertThat(properties).containsKey(row.group(1));
                    JsonNode value = properties.get(row.group(1)).path("defaultValue");
                    // A default may also be another property.
                    if (row.group(2) == null || !row.group(2).startsWith("spring.")) {
                        assertThat(value.isMissingNode() ? null : value.asString())
                                .as(row.group(1))
                                .isEqualTo(row.group(2));
                    }
                });
    }

    @Test
    void idesAreOfferedEveryLimit() throws IOException {
        assertThat(metadata()
                        .path("hints")
                        .valueStream()
                        .filter(hint -> hint.path("name").asString().equals("formula.limits.keys"))
                        .flatMap(hint -> hint.findValuesAsString("value").stream()))
                .containsExactlyElementsOf(Stream.of(Limit.values())
                        .map(limit -> DataObjectPropertyName.toDashedForm(limit.toString()))
                        .toList());
    }

    private static String manual() throws IOException {
        return Docs.page("spring.md")
                + Docs.page("spring-operations.md")
                + Docs.page("kafka.md")
                + Docs.page("mqtt.md")
                + Docs.page("payloads.md")
                + Docs.page("sparkplug.md")
                + Docs.page("channels.md")
                + Docs.page("webhook.md");
    }

    private static JsonNode metadata() {
        return JsonMapper.shared()
                .readTree(MODULE.resolve("target/classes/META-INF/spring-configuration-metadata.json"));
    }

    private static Map<String, JsonNode> properties() {
        return metadata()
                .path("properties")
                .valueStream()
                .filter(it -> it.path("name").asString().startsWith("formula."))
                .collect(Collectors.toMap(it -> it.path("name").asString(), it -> it));
    }
}
