package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/** Each kind of state starts again, in another process, in little more heap than it takes while it runs. */
class RestartHeapTest {
    /** What the state is made of. Each device's value rises by one in each round. */
    enum State {
        TAGS(200_000, 1, "tagValue('other') > 0"),
        HOLDS(30_000, 1, "conditionHoldsFor(tagValue('site/{pump}/flow') > 0, 1d)"),
        WINDOWS(1_000, 2_000, "maxChange(tagValue('site/{pump}/flow'), 1d) > 1000000"),
        NOTIFICATIONS(20_000, 1, "tagValue('site/{pump}/flow') > 0");

        final int devices;
        final int rounds;
        final String when;

        State(int devices, int rounds, String when) {
            this.devices = devices;
            this.rounds = rounds;
            this.when = when;
        }
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void aSessionRestartsInTheHeapThatItRanIn(State state) throws Exception {
        int live = liveMegabytes(run(state, 512, state.rounds));

        assertThat(run(state, withRoom(state, live), 0))
                .contains("last value " + state.rounds + ".0,")
                .contains(" raised " + (state == State.NOTIFICATIONS ? state.devices : 0) + ",");
    }

    @Test
    void aLogIsRewrittenAndItsSupersededSavesAreReadInThatHeapToo() throws Exception {
        int heap = withRoom(State.TAGS, liveMegabytes(run(State.TAGS, 512, 1)));
        long once = Files.size(folder.resolve("state.log"));
        run(State.TAGS, heap, 3);

        assertThat(Files.size(folder.resolve("state.log"))).isLessThan(3 * once);
        assertThat(run(State.TAGS, heap, 0)).contains("last value 3.0,");
    }

    /** The collector needs room of its own. So do the keys of a rewrite, if they are many. */
    private static int withRoom(State state, int megabytes) {
        return megabytes + 10 + (state == State.TAGS ? megabytes / 4 : 0);
    }

    private static int liveMegabytes(String printed) {
        Matcher live = Pattern.compile("live (\\d+) MB").matcher(printed);
        assertThat(live.find()).as(printed).isTrue();
        return Integer.parseInt(live.group(1));
    }

    private String run(State state, int megabytes, int rounds) throws IOException, InterruptedException {
        List<String> command = Programs.java(Child.class, folder, state, rounds);
        command.replaceAll(option -> option.startsWith("-Xmn") ? "-Xmn8m" : option);
        command.addAll(1, List.of("-Xmx" + megabytes + "m", "-XX:MarkSweepDeadRatio=0", "-XX:+ExitOnOutOfMemoryError"));
        return Programs.run(folder, command);
    }

    static final class Child {
        private static final int BATCH = 1_000;

        public static void main(String[] arguments) {
            State state = State.valueOf(arguments[1]);
            int rounds = Integer.parseInt(arguments[2]);
            Conditions conditions = Conditions.builder()
                    .condition(Condition.of("c", state.when))
                    .build();
            try (FormulaSession session = TagFormula.session()
                    .pseudoClock(Instant.EPOCH)
                    .stateStore(StateStore.directory(Path.of(arguments[0])))
                    .start(Rulebase.builder().add(conditions).build())) {
                for (int round = 1; round <= rounds; round++) {
                    feed(session, state, round);
                }
                session.fire();
                System.gc();
                Runtime jvm = Runtime.getRuntime();
                System.out.println("last value " + session.value(tag(state.devices - 1)) + ", raised "
                        + session.notifications().size() + ", live " + ((jvm.totalMemory() - jvm.freeMemory()) >> 20)
                        + " MB");
            }
        }

        private static void feed(FormulaSession session, State state, int round) {
            for (int first = 0; first < state.devices; first += BATCH) {
                Map<String, Object> readings = new HashMap<>();
                for (int device = first; device < first + BATCH; device++) {
                    readings.put(tag(device), round);
                }
                session.accept(readings);
                session.advance(Duration.ofMillis(1));
                if (state.devices > BATCH || round % 100 == 0) {
                    // It waits for a save, so that changes do not pile up.
                    session.shelve("none", Map.of(), Instant.EPOCH);
                }
            }
        }

        private static String tag(int device) {
            return "site/P" + device + "/flow";
        }
    }
}
