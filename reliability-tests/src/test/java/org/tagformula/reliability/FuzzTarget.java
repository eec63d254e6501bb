package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.Progress;
import org.tagformula.cli.data.Readings;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.FormulaException;
import org.tagformula.core.LiveFormula;
import org.tagformula.core.Values;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateException;
import org.tagformula.testing.internal.Simulation;
import org.tagformula.testing.internal.TestCase;
import org.tagformula.testing.internal.TestFiles;

/** Each reader of other people's bytes. It may refuse an input with its own exception; anything else is a finding. */
enum FuzzTarget {
    FORMULA {
        @Override
        List<byte[]> seeds() {
            List<TestCase> cases = TestFiles.read(List.of(ROOT.resolve("conformance")));
            return IntStream.range(0, cases.size())
                    .filter(i -> i % 20 == 0 && cases.get(i).formula() != null)
                    .mapToObj(i -> cases.get(i).formula().value().getBytes(StandardCharsets.UTF_8))
                    .toList();
        }

        @Override
        void read(byte[] input) {
            CompiledFormula formula = CompiledFormula.compile(text(input));
            formula.warnings().forEach(Diagnostic::toString);
            FormulaEngine engine = FormulaEngine.startingAt(0);
            LiveFormula live = engine.add(formula, changed -> {});
            Random random = new Random(1);
            for (int step = 0; step < 12; step++) {
                Map<String, Object> readings = new HashMap<>();
                formula.tags().forEach(tag -> readings.put(tag, VALUES.get(random.nextInt(VALUES.size()))));
                engine.accept(1L << (3 * step), readings);
                assertThat(live.explain().toString()).isNotEmpty();
                if (!formula.isTemporal() && live.error() == null) {
                    assertThat(Values.toLiteral(formula.evaluate(readings))).isEqualTo(Values.toLiteral(live.value()));
                }
            }
            live.remove();
            assertThat(engine.nextDeadline()).isEqualTo(FormulaEngine.NEVER);
        }
    },
    DRL {
        @Override
        List<byte[]> seeds() throws IOException {
            return filesIn(SEEDS.resolve("drl"));
        }

        @Override
        void read(byte[] input) {
            String drl = text(input);
            assertThat(TagFormula.rewrite("rules.drl", drl).replaceAll("[^\r\n]", ""))
                    .as("line ends")
                    .isEqualTo(drl.replaceAll("[^\r\n]", ""));
        }
    },
    CONDITIONS {
        @Override
        List<byte[]> seeds() throws IOException {
            return filesIn(SEEDS.resolve("conditions"));
        }

        @Override
        void read(byte[] input) {
            TagFormula.check(Simulation.noRules(), Conditions.parse("conditions.yaml", text(input)))
                    .forEach(Diagnostic::toString);
        }
    },
    STATE_LOG {
        @Override
        List<byte[]> seeds() throws IOException {
            return StateFuzzing.logSeeds();
        }

        @Override
        void read(byte[] input) throws IOException {
            StateFuzzing.readLog(input);
        }
    },
    STATE_RECORDS {
        @Override
        List<byte[]> seeds() {
            return StateFuzzing.recordSeeds();
        }

        @Override
        void read(byte[] input) {
            StateFuzzing.restore(input);
        }
    },
    SPARKPLUG {
        @Override
        List<byte[]> seeds() throws IOException {
            return SparkplugFuzzing.seeds();
        }

        @Override
        void read(byte[] input) {
            SparkplugFuzzing.read(input);
        }
    },
    DATA {
        @Override
        List<byte[]> seeds() throws IOException {
            return filesIn(ROOT.resolve("formula-cli/src/test/resources/shapes"));
        }

        @Override
        void read(byte[] input) {
            try (Readings readings = Readings.open(
                    List.of("-"), new DataOptions(), tag -> null, new ByteArrayInputStream(input), Progress.none())) {
                List<Long> times = new ArrayList<>();
                readings.forEach(moment -> times.add(moment.time()));
                assertThat(times).isNotEmpty().isSorted().doesNotHaveDuplicates();
            }
        }
    },
    PAYLOAD {
        @Override
        List<byte[]> seeds() throws IOException {
            return PayloadFuzzing.seeds();
        }

        @Override
        void read(byte[] input) {
            PayloadFuzzing.readByDefault(input);
        }
    },
    PAYLOAD_OF_SOURCE {
        @Override
        List<byte[]> seeds() throws IOException {
            return PayloadFuzzing.seeds();
        }

        @Override
        void read(byte[] input) {
            PayloadFuzzing.readBySources(input);
        }
    };

    static final Path ROOT = Path.of(System.getProperty("project.root"));

    private static final Path SEEDS = ROOT.resolve("reliability-tests/src/test/resources/seeds");
    private static final List<Object> VALUES =
            Arrays.asList(null, true, false, 0, 1, -2.5, 11, 1e308, Double.NEGATIVE_INFINITY, "", "7", "on");

    abstract List<byte[]> seeds() throws IOException;

    abstract void read(byte[] input) throws IOException;

    /** Returns whether the input was read, and not refused. */
    boolean accept(byte[] input) throws IOException {
        try {
            read(input);
            return true;
        } catch (FormulaException | DataException | StateException | PayloadFuzzing.Refusal refusal) {
            assertThat(refusal.getMessage()).isNotBlank();
            return false;
        }
    }

    private static String text(byte[] input) {
        return new String(input, StandardCharsets.UTF_8);
    }

    private static List<byte[]> filesIn(Path folder) throws IOException {
        List<byte[]> contents = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                contents.add(Files.readAllBytes(file));
            }
        }
        return contents;
    }
}
