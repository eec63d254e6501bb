package org.tagformula.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import org.tagformula.cli.internal.CommandFailure;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The {@code formula} command. Subcommands reach their streams through {@code @ParentCommand Main}. */
@Command(
        name = "formula",
        description = "Checks, tests, replays and tunes sensor formulae and the rules that use them.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            EvalCommand.class,
            CheckCommand.class,
            TestCommand.class,
            ReplayCommand.class,
            TuneCommand.class,
            ReadingsCommand.class,
            CompletionCommand.class
        },
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:fine",
            "1:a formula or rule was rejected, a test failed, or a replay differs",
            "2:wrong usage or unreadable input"
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  formula eval 'max(2, 3) ** 2'",
            "  formula check rules/",
            "  formula test tests/",
            "  formula replay rules/ export.csv --html report.html",
            "  formula tune rules/ --condition low-flow export.csv --incidents failures.csv",
            "  formula readings export.csv",
            "  formula replay --help"
        })
public final class Main {
    final Terminal terminal;

    private Main(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] args) {
        // Java cannot tell whether standard error alone is a terminal; the launching script can.
        boolean interactive = Boolean.getBoolean("formula.terminal");
        // What a rule's consequence prints is not a result.
        System.setOut(System.err);
        System.exit(
                run(new Terminal(System.in, new FileOutputStream(FileDescriptor.out), System.err, interactive), args));
    }

    /** Runs a command line on the given streams, and returns its exit code. */
    static int run(InputStream in, OutputStream out, OutputStream err, String... args) {
        return run(new Terminal(in, out, err, false), args);
    }

    private static int run(Terminal terminal, String... args) {
        try {
            try {
                return execute(terminal, args);
            } finally {
                terminal.out.flush();
            }
        } catch (CommandLine.ExecutionException e) {
            return Failures.report(Objects.requireNonNullElse(e.getCause(), e), terminal);
        } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
            return Failures.report(e, terminal);
        } finally {
            terminal.err.flush();
        }
    }

    private static int execute(Terminal terminal, String... args) {
        CommandLine commandLine = new CommandLine(new Main(terminal))
                .setOut(terminal.out)
                .setErr(terminal.err)
                .setExpandAtFiles(false)
                .setUsageHelpLongOptionsMaxWidth(26)
                .setUsageHelpWidth(100);
        Choice.registerAll(commandLine);
        // A formula may begin with a minus sign, as -hypot(3, 4) does.
        Objects.requireNonNull(commandLine.getSubcommands().get("eval"))
                .setUnmatchedOptionsArePositionalParams(true)
                .setPosixClusteredShortOptionsAllowed(false);
        if (args.length == 0) {
            commandLine.usage(terminal.err);
            return CommandFailure.UNUSABLE;
        }
        return new CommandLine.RunLast().execute(commandLine.parseArgs(args));
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"formula " + Objects.requireNonNullElse(version, "(unpackaged)")};
        }
    }
}
