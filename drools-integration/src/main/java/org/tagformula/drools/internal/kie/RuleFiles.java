package org.tagformula.drools.internal.kie;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kie.api.KieServices;
import org.kie.api.io.Resource;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.plan.conditions.ConditionsYaml;
import org.tagformula.drools.internal.plan.conditions.Definitions;
import org.tagformula.drools.internal.plan.text.SourceFile;

/** Sorts a rulebase's files by kind and reads them: conditions into definitions, and the rest into DRL text. */
public final class RuleFiles {
    private static final Pattern RULE_FILE = Pattern.compile("(?i).*\\.(drl|ya?ml|drl\\.(csv|xlsx?))");
    private static final Pattern VERBATIM_CELL = Pattern.compile("(?m)^[^\"\\n]*\\bformula\\s*\\(.*");
    private static final String KINDS = ".drl, .yaml, .yml, .drl.csv, .drl.xls or .drl.xlsx";

    public final Definitions definitions = Definitions.growing();
    final Map<String, SourceFile> drl = new LinkedHashMap<>();
    final List<Diagnostic> problems = new ArrayList<>();

    private final Set<Path> added = new HashSet<>();

    public void add(Path path) {
        if (!Files.isDirectory(path)) {
            add(path, false);
            return;
        }
        List<Path> found = ruleFilesBelow(path);
        if (found.isEmpty()) {
            throw unreadable(path.toString(), "the folder has no " + KINDS + " file");
        }
        found.forEach(file -> add(file, true));
    }

    private void add(Path file, boolean passOverTests) {
        if (added.add(file.toAbsolutePath().normalize())) {
            add(file.toString(), SourceFile.bytesOf(file), passOverTests);
        }
    }

    public void add(String name, byte[] content, boolean passOverTests) {
        String extension = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        if (content.length == 0) {
            problems.add(new SourceFile(name, "").warning(0, 0, "the file is empty", null));
        }
        switch (extension) {
            case "drl" -> addDrl(SourceFile.decode(name, content, problems));
            case "yaml", "yml" -> addConditions(name, content, passOverTests);
            case "csv", "xls", "xlsx" -> addTable(name, content, extension.equals("csv"));
            default -> throw unreadable(name, "the name of a rule file ends in " + KINDS);
        }
    }

    private void addDrl(SourceFile file) {
        if (drl.putIfAbsent(file.name(), file) != null) {
            throw new IllegalArgumentException("two rule files are named " + file.name());
        }
    }

    private void addConditions(String name, byte[] content, boolean passOverTests) {
        ConditionsYaml.readFile(SourceFile.decode(name, content, problems), problems, root -> {
            if (!root.hasKey("tests")) {
                ConditionsYaml.readDocument(root, definitions);
            } else if (ConditionsYaml.SECTIONS.stream().anyMatch(root::hasKey)) {
                root.reject("a file holds either tests or conditions, not both", "move 'tests' to a file of its own");
            } else if (!passOverTests) {
                root.reject("this is a test file, not a conditions file", "run it with 'formula test'");
            }
        });
    }

    private void addTable(String name, byte[] content, boolean csv) {
        byte[] bytes =
                csv ? SourceFile.decode(name, content, problems).text().getBytes(StandardCharsets.UTF_8) : content;
        Resource table = KieServices.get()
                .getResources()
                .newByteArrayResource(bytes, "UTF-8")
                .setSourcePath(name);
        SourceFile whole = new SourceFile(name, "");
        try {
            String text = DroolsInternals.drlOfTable(table, csv);
            if (text == null) {
                problems.add(whole.error(
                        0, 0, "decision tables need org.drools:drools-decisiontables", "add that dependency"));
            } else {
                addDrl(SourceFile.of(
                        name + " (as DRL)", VERBATIM_CELL.matcher(text).replaceAll(RuleFiles::unescape)));
            }
        } catch (RuntimeException e) {
            String fix = csv ? "save it with commas between the cells" : null;
            problems.add(whole.error(0, 0, "Drools cannot read this decision table: " + e.getMessage(), fix));
        }
    }

    /** Drools escapes a cell's quotes and line breaks as if every cell went into a string. */
    private static String unescape(MatchResult line) {
        return Matcher.quoteReplacement(line.group().replace("\\\"", "\"").replace("\\n", " "));
    }

    private static List<Path> ruleFilesBelow(Path folder) {
        List<Path> found = new ArrayList<>();
        try {
            Files.walkFileTree(
                    folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
                        @Override
                        public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                            return directory.equals(folder) || !isHidden(directory)
                                    ? FileVisitResult.CONTINUE
                                    : FileVisitResult.SKIP_SUBTREE;
                        }

                        @Override
                        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                            if (!isHidden(file)
                                    && RULE_FILE.matcher(file.toString()).matches()) {
                                found.add(file);
                            }
                            return FileVisitResult.CONTINUE;
                        }
                    });
        } catch (IOException e) {
            throw unreadable(folder.toString(), e.toString());
        }
        Collections.sort(found);
        return found;
    }

    /** Editors and spreadsheets keep their lock files and back-ups under such names. */
    private static boolean isHidden(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.startsWith(".") || name.startsWith("~$");
    }

    private static UncheckedIOException unreadable(String name, String cause) {
        return new UncheckedIOException("cannot read " + name + ": " + cause, new IOException(cause));
    }
}
