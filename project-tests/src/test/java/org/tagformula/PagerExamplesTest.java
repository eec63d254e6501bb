package org.tagformula;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/** Each example that pages does so once for each episode, however often its session restarts. */
public class PagerExamplesTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));
    private static final Pattern DRL_BLOCK = Pattern.compile("(?s)```drl\n(.*?)```");
    private static final String OPERATOR = """
            declare Operator name : String onDuty : boolean end
            rule "Staff" when then insert(new Operator("Ann", true)); end
            """;
    private static final String CONDITIONS = "conditions: {overflow: {when: tagValue('level') > 5}}";

    private final Pager pager = new Pager();
    private Instant now = Instant.parse("2026-01-01T00:00:00Z");

    @TempDir
    Path state;

    /** Stands for each example's global. */
    public static final class Pager extends ArrayList<Object> implements Consumer<Object> {
        @Override
        public void accept(Object text) {
            add(text);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            docs/guarantees.md                                                         | pressure | 9  | 1
            docs/spring.md                                                             | pressure | 9  | 1
            docs/testing.md                                                            | P1/flow  | 5  | 50
            project-tests/src/it/kjar/src/main/resources/com/example/plant.drl         | flow     | 12 | 1
            project-tests/src/it/plain-drools/src/main/resources/com/example/plant.drl | pressure | 9  | 1
            project-tests/src/it/spring-boot/src/main/resources/rules/pressure.drl     | pressure | 9  | 1
            """)
    void pagesOnceForEachEpisode(String file, String tag, double bad, double good) throws IOException {
        assertOnePageAnEpisode(example(file, "global "), tag, bad, good);
    }

    private void assertOnePageAnEpisode(String drl, String tag, double bad, double good) {
        Rulebase rules = Rulebase.builder()
                .add(
                        "example.drl",
                        drl.replaceAll("global \\S+", "global " + Pager.class.getCanonicalName()) + OPERATOR)
                .add("conditions.yaml", CONDITIONS)
                .build();
        run(rules, Duration.ofSeconds(30), tag, bad);
        run(rules, Duration.ofHours(2), tag, bad);
        run(rules, Duration.ofHours(2), tag, bad);
        assertThat(pager).hasSize(1);

        run(rules, Duration.ofHours(2), tag, good, bad);
        assertThat(pager).hasSize(2);
    }

    /** Starts from the saved state, and gives each reading for a while. */
    private void run(Rulebase rules, Duration each, String tag, double... readings) {
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(now)
                .stateStore(StateStore.directory(state))
                .prepare(drools -> rules.kieBase().getKiePackages().stream()
                        .flatMap(part -> part.getGlobalVariables().stream())
                        .forEach(global -> drools.setGlobal(global.getName(), pager)))
                .start(rules)) {
            for (double reading : readings) {
                session.accept(tag, reading);
                session.advance(each);
            }
            now = session.now();
        }
    }

    /** Returns a DRL file, or the first DRL block of a page that has this text. */
    private static String example(String file, String text) throws IOException {
        String content = Files.readString(ROOT.resolve(file));
        return file.endsWith(".drl")
                ? content
                : DRL_BLOCK
                        .matcher(content)
                        .results()
                        .map(block -> block.group(1))
                        .filter(block -> block.contains(text))
                        .findFirst()
                        .orElseThrow();
    }
}
