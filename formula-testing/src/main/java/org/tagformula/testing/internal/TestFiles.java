package org.tagformula.testing.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.drools.internal.plan.conditions.ConditionsYaml;
import org.tagformula.drools.internal.plan.text.ForeignYaml;
import org.tagformula.drools.internal.plan.text.SourceFile;
import org.tagformula.drools.internal.plan.text.YamlNode;

/** Finds test files and reads them. */
public final class TestFiles {
    private final List<TestCase> cases = new ArrayList<>();
    private final List<Diagnostic> problems = new ArrayList<>();
    private final Set<Path> seen = new HashSet<>();
    private int testFiles;

    private TestFiles() {}

    /**
     * Reads files, and the test files in and below folders.
     *
     * @throws FormulaException with every mistake in the files' form
     * @throws UncheckedIOException if a file is unreadable, or a folder has no test file
     */
    public static List<TestCase> read(List<Path> filesOrFolders) {
        TestFiles reader = new TestFiles();
        for (Path path : filesOrFolders) {
            if (Files.isDirectory(path)) {
                reader.readFolder(path);
            } else {
                reader.readFile(path, false);
            }
        }
        Diagnostics.requireNoError(reader.problems);
        return List.copyOf(reader.cases);
    }

    private void readFolder(Path folder) {
        int before = testFiles;
        try (Stream<Path> below = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            below.filter(file -> file.toString().matches("(?is).*\\.ya?ml") && Files.isRegularFile(file))
                    .filter(file -> !isHidden(folder.relativize(file)))
                    .sorted()
                    .forEach(file -> readFile(file, true));
            if (testFiles == before) {
                throw new IOException("the folder has no .yaml or .yml file with tests");
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + folder + ": " + e.getMessage(), e);
        }
    }

    private static boolean isHidden(Path relative) {
        return relative.toString().matches("(?s)(.*[/\\\\])?(\\.|~\\$).*");
    }

    private void readFile(Path path, boolean passOverConditions) {
        SourceFile file = SourceFile.decode(path.toString(), SourceFile.bytesOf(path), problems);
        int earlierProblems = problems.size();
        ForeignYaml.readOrRefuse(file, "test file", List.of("tests"), problems, documents -> {
            List<YamlNode> roots =
                    documents.stream().filter(root -> !root.isNull()).toList();
            readRoots(path, file, roots, passOverConditions, earlierProblems);
        });
    }

    private void readRoots(
            Path path, SourceFile file, List<YamlNode> roots, boolean passOverConditions, int earlierProblems) {
        boolean conditionsFile = !roots.isEmpty() && roots.stream().allMatch(TestFiles::definesConditions);
        if (conditionsFile && passOverConditions) {
            return;
        }
        testFiles++;
        if (!seen.add(path.toAbsolutePath().normalize())) {
            return;
        }
        if (conditionsFile) {
            roots.get(0).reject("this is a conditions file, not a test file", "name it under 'rules' in a test");
            return;
        }
        int earlierCases = cases.size();
        TestReader reader = new TestReader(path, file);
        for (YamlNode root : roots) {
            YamlNode tests = root.fields("a test file", "tests").get("tests");
            if (tests != null) {
                tests.items("'tests'").forEach(test -> cases.add(reader.read(test)));
            }
        }
        if (cases.size() == earlierCases && problems.size() == earlierProblems) {
            problems.add(file.error(0, 0, "the file has no tests", "list them under 'tests:'"));
        }
    }

    private static boolean definesConditions(YamlNode root) {
        return !root.hasKey("tests") && ConditionsYaml.SECTIONS.stream().anyMatch(root::hasKey);
    }
}
