package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Replays the seeds. With {@code -Dfuzz.seconds=60} it also fuzzes, and leaves its findings in {@code target/fuzz}.
 * {@code -Dfuzz.targets} is a pattern for the names of the targets to fuzz.
 */
class FuzzTest {
    @ParameterizedTest
    @EnumSource
    void theSeedsReachTheReader(FuzzTarget target) throws IOException {
        List<byte[]> seeds = target.seeds();
        int read = 0;
        for (byte[] seed : seeds) {
            read += target.accept(seed) ? 1 : 0;
            target.accept(Arrays.copyOf(seed, seed.length / 2));
        }
        assertThat(read).isGreaterThan(seeds.size() / 2);
    }

    static Stream<FuzzTarget> chosen() {
        return Arrays.stream(FuzzTarget.values())
                .filter(target -> target.name().matches(System.getProperty("fuzz.targets", ".*")));
    }

    @ParameterizedTest
    @MethodSource("chosen")
    @EnabledIfSystemProperty(named = "fuzz.seconds", matches = "\\d+")
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void jazzerFindsNothing(FuzzTarget target) throws Exception {
        Path folder = FuzzTarget.ROOT.resolve("reliability-tests/target/fuzz/" + target);
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        for (byte[] seed : target.seeds()) {
            Files.write(corpus.resolve(UUID.nameUUIDFromBytes(seed).toString()), seed);
        }
        List<String> command = Programs.java(
                Jazzer.class,
                "--target_class=" + Fuzzer.class.getName(),
                "--instrumentation_includes=org.tagformula.**",
                "--custom_hook_includes=org.tagformula.**",
                "--instrumentation_excludes=org.tagformula.reliability.**",
                "-max_total_time=" + Integer.getInteger("fuzz.seconds"),
                "-timeout=60",
                corpus);
        command.addAll(1, List.of("-Dfuzz.target=" + target, "-Dproject.root=" + FuzzTarget.ROOT));

        assertThat(Programs.run(folder, command)
                        .lines()
                        .filter(line -> line.startsWith("Done "))
                        .peek(line -> System.out.println(target + ": " + line)))
                .hasSize(1);
    }
}
