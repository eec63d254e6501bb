package org.tagformula.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.FormulaException;
import org.tagformula.testing.RuleTest;
import org.tagformula.testing.RuleTests;
import org.tagformula.testing.TestFailure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "test",
        description = "Runs test files, and shows expected against actual for each failure.",
        footer = {"  formula test tests/", "  formula test low-flow.yaml --junit-xml target/rule-tests.xml"})
final class TestCommand implements Callable<Integer> {
    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "Test files, or folders to search for them.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--junit-xml", paramLabel = "FILE", description = "Also write the results for a CI server.")
    @Nullable
    Path xml;

    @Mixin
    ClassPath classPath = new ClassPath();

    @Override
    public Integer call() throws IOException {
        try (URLClassLoader classes = classPath.open();
                OutputFile report = xml == null ? null : new OutputFile("--junit-xml", xml)) {
            List<JUnitXml.Result> results =
                    read(classes).stream().map(this::run).toList();
            if (report != null) {
                JUnitXml.write(results, report.writer);
                report.keep();
            }
            long failed = JUnitXml.failures(results);
            main.terminal.out.println((results.size() - failed) + " passed, " + failed + " failed");
            return failed == 0 ? 0 : CommandFailure.REJECTED;
        }
    }

    private List<RuleTest> read(ClassLoader classes) {
        try {
            return RuleTests.in(files.toArray(Path[]::new))
                    .withClassLoader(classes)
                    .withWarningListener(main.terminal.err::println)
                    .read();
        } catch (FormulaException malformed) {
            throw new CommandFailure(CommandFailure.UNUSABLE, malformed.getMessage());
        }
    }

    private JUnitXml.Result run(RuleTest test) {
        long start = System.nanoTime();
        TestFailure failure = test.run().orElse(null);
        if (failure != null) {
            PrintWriter out = main.terminal.out;
            out.println("FAILED " + Words.plain(test.toString()));
            failure.message().lines().forEach(line -> out.println("  " + Words.plain(line)));
            classPath.adviceOn(failure.message()).ifPresent(advice -> out.println("  " + advice));
            out.println();
            out.flush();
        }
        return new JUnitXml.Result(test, failure, Duration.ofNanos(System.nanoTime() - start));
    }
}
