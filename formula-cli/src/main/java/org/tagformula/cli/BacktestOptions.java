package org.tagformula.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.internal.CommandFailure;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that name rules and the history to run them on. A picocli mixin. */
final class BacktestOptions {
    @Spec(Spec.Target.MIXEE)
    @SuppressWarnings("NullAway.Init")
    private CommandSpec command;

    @Parameters(
            paramLabel = "FILE",
            description = "RULES are DRL files, decision tables, conditions files or folders of them. DATA is what"
                    + " 'formula readings' reads; - for standard input.")
    List<File> files = new ArrayList<>();

    @Option(
            names = "-e",
            paramLabel = "FORMULA",
            parameterConsumer = FormulaArgument.class,
            description = "One formula, in the place of RULES.")
    @Nullable
    String formula;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            description = "End at a time such as 2026-03-14T18:00, or an interval such as 2h after the last reading.")
    String until = "0s";

    @Mixin
    TypeOption types = new TypeOption();

    @Mixin
    ClassPath classPath = new ClassPath();

    @Mixin
    DataOptions reading = new DataOptions();

    static boolean isRuleFile(String name) {
        return name.matches("(?is).*\\.(drl|ya?ml|drl\\.(csv|xlsx?))");
    }

    private boolean holdsRules(File file) {
        return (formula == null && file.isDirectory()) || isRuleFile(file.getName());
    }

    List<Path> rules() {
        return files.stream().filter(this::holdsRules).map(File::toPath).toList();
    }

    List<String> data() {
        return files.stream()
                .filter(file -> !holdsRules(file))
                .map(File::getPath)
                .toList();
    }

    /** Requires rules or a formula, and data. */
    void check() {
        if (formula == null && rules().isEmpty()) {
            throw usage(
                    files.isEmpty() || files.get(0).exists()
                            ? "give rules (a .drl or .yaml file, or a folder), or a formula after -e"
                            : "there is no " + files.get(0)
                                    + (files.get(0).getPath().contains("(") ? "; a formula goes after -e" : ""));
        }
        if (formula != null && !rules().isEmpty()) {
            throw usage("give a formula after -e or rules such as " + rules().get(0) + ", not both");
        }
        if (data().isEmpty()) {
            throw usage("give at least one data file"
                    + (files.size() > 1 && files.get(files.size() - 1).isDirectory()
                            ? "; a folder is taken as rules, so name the files in it"
                            : ""));
        }
    }

    CommandFailure usage(String problem) {
        String name = command.qualifiedName();
        return new CommandFailure(CommandFailure.UNUSABLE, name + ": " + problem + "\nSee '" + name + " --help'.");
    }
}
