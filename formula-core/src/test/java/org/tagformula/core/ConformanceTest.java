package org.tagformula.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.core.internal.engine.RunningFormula;

/** Runs the language's conformance cases on the engine alone. */
@ExtendWith(FreshCache.class)
class ConformanceTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "values",
                "timelines",
                "random-values",
                "random-timelines",
                "history",
                "random-history",
                "computed-tags"
            })
    void everyCaseGivesItsResults(String file) {
        List<Map<String, Object>> cases = cases(file)
                .filter(test -> test.containsKey("formula") && !test.containsKey("rejected"))
                .toList();
        assertThat(cases).isNotEmpty();
        cases.forEach(test -> assertAll(test.get("formula").toString(), () -> run(test)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rejected", "history"})
    void everyRejectionSaysWhatItsCaseIsNamedFor(String file) {
        assertThat(cases(file).filter(test -> test.containsKey("rejected")))
                .isNotEmpty()
                .allSatisfy(test -> {
                    Diagnostic first = catchThrowableOfType(FormulaException.class, () -> compile(test))
                            .diagnostics()
                            .get(0);
                    String[] words = test.get("name")
                            .toString()
                            .replace(", reached or not", "")
                            .split("[ ;:]+");
                    assertThat(first.message() + " " + first.fix()).contains(words);
                });
    }

    private static void run(Map<String, Object> test) {
        long start = Instant.parse((String) test.getOrDefault("start", "1970-01-01T00:00:00Z"))
                .toEpochMilli();
        Engine engine = new Engine(start, declarations(test), Limits.defaults());
        Map<Long, Object> changes = new LinkedHashMap<>();
        RunningFormula formula =
                engine.add(compile(test), changed -> changes.put(changed.since() - start, changed.value()));
        map(test.get("tags")).forEach((tag, spec) -> {
            if (map(spec).get("formula") instanceof String text) {
                engine.compute(
                        tag, CompiledFormula.compile(text), UnaryOperator.identity(), Inheritance.none(), any -> {});
            }
        });
        timed(test, "readings").forEach((time, readings) -> engine.accept(start + time, map(readings)));
        engine.advanceTo(start + millis(test.getOrDefault("until", "0s")));

        assertThat(formula.error()).isNull();
        if (!formula.formula().isTemporal()) {
            TagValues values = new TagValues();
            BoundFormula bound = formula.formula().bind(values);
            formula.formula().tags().forEach(tag -> values.set(tag, engine.value(tag)));
            assertThat(bound.holds()).isEqualTo(formula.holds());
            assertThat((Double) bound.number())
                    .isEqualTo((Object) (formula.value() instanceof Double number ? number : Double.NaN));
        }
        if (test.containsKey("value")) {
            assertSame(formula.value(), test.get("value"));
        } else {
            Map<Long, Object> expected = timed(test, "changes");
            assertThat(changes.keySet()).containsExactlyElementsOf(expected.keySet());
            expected.forEach((time, value) -> assertSame(changes.get(time), value));
        }
    }

    private static void assertSame(Object actual, Object expected) {
        if (expected instanceof Number number && Double.isFinite(number.doubleValue())) {
            double wanted = number.doubleValue();
            assertThat((Double) actual).isCloseTo(wanted, within(Math.abs(wanted) * 1e-12));
        } else {
            assertThat(actual).isEqualTo(expected);
        }
    }

    private static CompiledFormula compile(Map<String, Object> test) {
        return FormulaCompiler.standard().compile((String) test.get("formula"), declarations(test));
    }

    private static TagDeclarations declarations(Map<String, Object> test) {
        Map<String, TagSpec> tags = new HashMap<>();
        map(test.get("tags")).forEach((tag, spec) -> {
            String type = (String) map(spec).get("type");
            String maxAge = (String) map(spec).get("maxAge");
            tags.put(
                    tag,
                    new TagSpec(
                            type == null ? null : ValueType.valueOf(type.toUpperCase(Locale.ROOT)),
                            maxAge == null ? null : Intervals.parse(maxAge)));
        });
        return TagDeclarations.from(tags);
    }

    private static Map<Long, Object> timed(Map<String, Object> test, String key) {
        Map<Long, Object> timed = new TreeMap<>();
        map(test.get(key)).forEach((time, value) -> timed.put(millis(time), value));
        return timed;
    }

    private static long millis(Object interval) {
        return Intervals.parse((String) interval).toMillis();
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Object> map(Object node) {
        return node == null ? Map.of() : (Map<String, Object>) node;
    }

    private static Stream<Map<String, Object>> cases(String name) {
        try {
            String text = Files.readString(Path.of(System.getProperty("project.root"), "conformance", name + ".yaml"));
            Object file =
                    new Load(LoadSettings.builder().setSchema(new CoreSchema()).build()).loadFromString(text);
            return ((List<?>) map(file).get("tests")).stream().map(ConformanceTest::map);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
