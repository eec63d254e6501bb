package org.tagformula.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the manual's examples to the product. A drl or yaml block is the file that its first line names: rules must
 * check cleanly and tests must pass. Commands must print what is shown, where … is any text. Java must compile.
 */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");
    private static final String JAVA_CONTEXT = """
            import java.nio.file.*; import java.time.*; import java.util.*; import java.util.function.*;
            import java.util.stream.*; import org.junit.jupiter.api.*; import org.kie.api.runtime.*;
            import org.tagformula.core.*; import org.tagformula.drools.*; import org.tagformula.testing.*;
            import org.tagformula.drools.state.*; import org.tagformula.drools.history.*;
            class Examples {
            KieSession kieSession; KieContainer kieContainer; org.kie.api.builder.ReleaseId releaseId;
            FormulaSession session;
            """;

    @TempDir
    Path folder;

    private final List<String> rules = new ArrayList<>();
    private final List<String> tests = new ArrayList<>();
    private final StringBuilder java = new StringBuilder();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "README.md",
                "samples/pump-station/README.md",
                "docs/language.md",
                "docs/history.md",
                "docs/drools.md",
                "docs/joining.md",
                "docs/conditions.md",
                "docs/escalation.md",
                "docs/notification-history.md",
                "docs/computed-tags.md",
                "docs/sources.md",
                "docs/unmatched-rules.md",
                "docs/recipes.md",
                "docs/testing.md",
                "docs/backtesting.md",
                "docs/tuning.md",
                "docs/command-line.md"
            })
    void examplesWorkAndLinksLeadSomewhere(String name) throws IOException {
        Path page = Project.ROOT.resolve(name);
        String text = Files.readString(page);
        List<MatchResult> blocks = BLOCK.matcher(text).results().toList();
        assertThat(blocks).isNotEmpty();
        blocks.forEach(block -> take(block.group(1), block.group(2)));
        if (!rules.isEmpty()) {
            assertThat(run("./formula check " + String.join(" ", rules)).out()).endsWith(" 0 errors, 0 warnings\n");
        }
        if (!tests.isEmpty()) {
            Run run = run("./formula test " + String.join(" ", tests));
            assertThat(run.out()).as(run.err()).endsWith(" passed, 0 failed\n");
            if (name.equals("docs/recipes.md")) {
                assertThat(run.err()).as("what is there to be copied").doesNotContain("warning");
            }
        }
        if (!java.isEmpty()) {
            compile();
        }
        for (MatchResult link : LINK.matcher(text).results().toList()) {
            follow(link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)), link.group(2));
        }
    }

    private void take(String language, String block) {
        switch (language) {
            case "drl", "yaml" -> {
                String name = block.lines().findFirst().orElseThrow().replaceFirst("^(#|//) ", "");
                Project.write(folder, name, block);
                (block.contains("\ntests:") ? tests : rules).add(name);
            }
            case "formula" -> block.lines().forEach(ManualTest::evaluate);
            case "console" -> Stream.of(block.split("(?m)^\\$ ")).skip(1).forEach(this::enact);
            case "sh" ->
                block.lines().filter(line -> line.startsWith("./formula ")).forEach(line -> {
                    Run run = run(line);
                    assertThat(run.exitCode()).as(line + "\n" + run).isZero();
                });
            case "java" -> java.append(block.startsWith("@") ? block : "{\n" + block + "}\n");
            default -> throw new AssertionError("nothing checks a block of '" + language + "':\n" + block);
        }
    }

    private static void evaluate(String line) {
        String[] sides = line.split("\\s+→ ");
        Run run = Run.of("eval", sides[0]);
        String result = run.exitCode() == 0 ? run.out().strip() : "rejected";
        if (sides.length == 1) {
            assertThat(result).as(line).isNotEqualTo("rejected");
        } else {
            assertThat(result).as(line).isEqualTo(sides[1]);
        }
    }

    private void enact(String step) {
        String[] commandAndOutput = step.split("\n", 2);
        String command = commandAndOutput[0];
        if (command.startsWith("cat ")) {
            Project.write(folder, command.substring("cat ".length()), commandAndOutput[1]);
            return;
        }
        Run run = run(command);
        String shown = Stream.of(commandAndOutput[1].split("…", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*"));
        assertThat(run.out().replace(folder + File.separator, "").replace("\r", ""))
                .as(command + "\n" + run.err())
                .matches(shown);
    }

    private Run run(String command) {
        return Run.of(WORD.matcher(command)
                .results()
                .skip(1)
                .map(word -> word.group(1) != null ? word.group(1) : locate(word.group()))
                .toArray(String[]::new));
    }

    private String locate(String word) {
        if (word.startsWith("samples/")) {
            return Project.ROOT.resolve(word).toString();
        }
        return word.matches("[\\w-]+(\\.[a-z]+)+") ? folder.resolve(word).toString() : word;
    }

    private void compile() {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String source = Project.write(folder, "Examples.java", JAVA_CONTEXT + java + "}");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, "-proc:none", source))
                .as(errors::toString)
                .isZero();
    }

    private static void follow(Path target, String heading) throws IOException {
        assertThat(target).exists();
        if (heading != null) {
            assertThat(Files.readString(target))
                    .as("a heading of " + target)
                    .containsPattern("(?im)^#+ " + heading.replace("-", "\\W+") + "$");
        }
    }
}
