package org.tagformula.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Conditions;
import org.tagformula.testing.internal.TestFiles;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Holds the editors' schemas to the readers. */
class SchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));
    private static final JsonMapper JSON = new JsonMapper();
    private static final String CONDITIONS = "conditions.schema.json";
    private static final String TESTS = "tests.schema.json";
    private static final Map<String, String> TEXTS = Stream.of(CONDITIONS, TESTS)
            .collect(Collectors.toMap(
                    name -> "file:/" + name, name -> read(ROOT.resolve("schema").resolve(name))));
    private static final SchemaRegistry SCHEMAS =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7, registry -> registry.schemas(TEXTS));

    @TempDir
    Path folder;

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> complaintsOfSchema(String yaml) {
        JsonNode document = JSON.valueToTree(
                new Load(LoadSettings.builder().setSchema(new CoreSchema()).build()).loadFromString(yaml));
        Schema schema = SCHEMAS.getSchema(SchemaLocation.of("file:/" + (document.has("tests") ? TESTS : CONDITIONS)));
        return schema.validate(document).stream().map(Object::toString).toList();
    }

    private String complaintsOfReader(String yaml) throws IOException {
        try {
            if (yaml.startsWith("tests:")) {
                TestFiles.read(List.of(Files.writeString(folder.resolve("t.yaml"), yaml)));
            } else {
                Conditions.parse("c.yaml", yaml);
            }
            return "";
        } catch (FormulaException e) {
            return e.getMessage();
        }
    }

    /** A reader answers an unknown word with all of the words that it knows there. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            conditions | /properties                                | {tags: {}, qqqq: 1}
            conditions | /definitions/tag/properties                | {tags: {a: {qqqq: 1}}}
            conditions | /definitions/tag/properties/type/anyOf/0/enum | {tags: {a: {type: qqqq}}}
            conditions | /definitions/condition/properties          | {conditions: {a: {when: x, qqqq: 1}}}
            conditions | /definitions/severity/anyOf/0/enum         | {conditions: {a: {when: x, severity: qqqq}}}
            conditions | /definitions/step/properties               | {conditions: {a: {when: x, escalate: [{qqqq: 1}]}}}
            conditions | /definitions/readingFact/properties        | {readingFacts: {a: {tags: {b: c}, qqqq: 1}}}
            tests      | /definitions/test/properties               | tests: [{qqqq: 1}]
            tests      | /definitions/event/properties              | tests: [{events: [{qqqq: 1}]}]
            tests      | /definitions/action/properties             | tests: [{actions: [{qqqq: 1}]}]
            """)
    void theyKnowTheSameWords(String schema, String pointer, String yaml) throws IOException {
        JsonNode words =
                JSON.readTree(TEXTS.get("file:/" + schema + ".schema.json")).at(pointer);
        Matcher known = Pattern.compile("write one of (\\w+(, \\w+)*)").matcher(complaintsOfReader(yaml));

        assertThat(known.find()).isTrue();
        assertThat(
                        words.isArray()
                                ? words.valueStream().map(JsonNode::stringValue).toList()
                                : words.propertyNames())
                .containsExactlyInAnyOrder(known.group(1).split(", "));
        assertThat(complaintsOfSchema(yaml)).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | tags: {a: , b: {type: Number, maxAge: 1.5h}, c: {formula: 80}}
            true  | conditions: {a: {when: true, severity: ALARM, each: [{pump: 7}]}}
            true  | {facts: {a.B: {x: y}}, readingFacts: {a.C: {time: t, tags: {x: y}}}}
            false | tags: {a: {maxAge: 5}}
            false | tags: {a: {maxAge: 5 m}}
            false | tags: {a: {maxAge: 5m, formula: 1}}
            false | tags: {a: number}
            false | conditions: {a: {severity: alarm}}
            false | conditions: {a: {when: x, latch: yes}}
            false | conditions: {a: {when: x, each: {pump: P1}}}
            false | conditions: {a: {when: x, escalate: [{to: alarm}]}}
            false | conditions: {a: {when: x, escalate: [{after: 1m, when: y, to: alarm}]}}
            false | readingFacts: {a.C: {time: t}}
            false | tests: []
            false | tests: [{formula: 1}]
            false | tests: [{value: 1}]
            false | tests: [{formula: 1, events: []}]
            false | tests: [{formula: 1, value: 1, readings: {5: {x: 1}}}]
            false | tests: [{formula: 1, value: 1, readings: {5s: {x: [1]}}}]
            false | tests: [{conditions: {}, value: 1}]
            false | tests: [{conditions: {}, events: [{at: 1s, raised: a, cleared: a}]}]
            false | tests: [{conditions: {}, events: [], actions: [{at: 1s, shelve: a}]}]
            """)
    void theyAgreeOnAShape(boolean good, String yaml) throws IOException {
        assertThat(complaintsOfReader(yaml).isEmpty()).as("the reader").isEqualTo(good);
        assertThat(complaintsOfSchema(yaml).isEmpty()).as("the schema").isEqualTo(good);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "conformance/computed-tags.yaml",
                "conformance/history.yaml",
                "conformance/lifecycle.yaml",
                "conformance/notifications.yaml",
                "samples/pump-station/tests/station.yaml"
            })
    void theProjectsOwnFilesFit(String file) {
        assertThat(complaintsOfSchema(read(ROOT.resolve(file)))).isEmpty();
    }
}
