package org.tagformula.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Words;
import org.tagformula.cli.internal.replay.Target;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.drools.Rulebase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "check",
        description = "Builds rules and conditions together, and shows every problem with its place and fix.",
        footer = {"  formula check rules/", "  formula check alarms.drl tags.yaml --classpath target/classes"})
final class CheckCommand implements Callable<Integer> {
    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Parameters(
            paramLabel = "RULES",
            arity = "1..*",
            description = "DRL files, decision tables, conditions files, or folders of them.")
    List<Path> rules = new ArrayList<>();

    @Mixin
    ClassPath classPath = new ClassPath();

    @Override
    public Integer call() throws IOException {
        try (URLClassLoader classes = classPath.open()) {
            Rulebase built = Rules.build(rules, classes);
            Target target = Target.of(built);
            int computed = target.computed().all().size();
            return report(
                    built.warnings(),
                    Words.count(target.ruleNames().size(), "rule") + ", "
                            + Words.count(built.conditions().conditions().size(), "condition")
                            + (computed == 0 ? "" : ", " + Words.count(computed, "computed tag")) + ": ");
        } catch (FormulaException e) {
            return report(e.diagnostics(), "");
        }
    }

    private int report(List<Diagnostic> problems, String contents) {
        PrintWriter out = main.terminal.out;
        problems.forEach(out::println);
        classPath
                .adviceOn(problems.stream().map(Diagnostic::message).collect(Collectors.joining("\n")))
                .ifPresent(out::println);
        long errors = problems.stream().filter(Diagnostic::isError).count();
        out.println(contents + Words.count(errors, "error") + ", " + Words.count(problems.size() - errors, "warning"));
        return errors == 0 ? 0 : CommandFailure.REJECTED;
    }
}
