package org.tagformula.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.core.FormulaException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The one place where a failure becomes a message and an exit code. */
final class Failures {
    private Failures() {}

    static int report(Throwable failure, Terminal terminal) {
        terminal.progress.clear();
        PrintWriter err = terminal.err;
        if (failure instanceof Terminal.OutputFailure output) {
            String cause = String.valueOf(output.getMessage()).replaceFirst("^[\\w.]+: ", "");
            // The reader, such as head, has seen enough. Java tells this from a full disk only in words.
            if (cause.toLowerCase(Locale.ROOT).contains("pipe")) {
                return terminal.verdict;
            }
            err.println("formula: cannot write the output: " + cause);
        } else if (failure instanceof CommandFailure known) {
            err.println(known.getMessage());
            return known.exitCode;
        } else if (failure instanceof FormulaException) {
            err.println(failure.getMessage());
            return CommandFailure.REJECTED;
        } else if (failure instanceof DataException || isWorded(failure)) {
            err.println(failure.getMessage());
        } else if (failure instanceof ParameterException usage) {
            String command = usage.getCommandLine().getCommandSpec().qualifiedName();
            err.println(command + ": " + usage.getMessage());
            UnmatchedArgumentException.printSuggestions(usage, err);
            err.println("See '" + command + " --help'.");
        } else if (failure instanceof NoSuchFileException) {
            err.println(failure.getMessage() + ": no such file");
        } else if (failure instanceof AccessDeniedException) {
            err.println(failure.getMessage() + ": permission denied");
        } else if (failure instanceof UncheckedIOException && failure.getCause() != null) {
            return report(failure.getCause(), terminal);
        } else if (failure instanceof IOException) {
            err.println("formula: " + failure.getMessage());
        } else if (failure instanceof LinkageError) {
            err.println("formula: a class cannot be loaded: " + failure + ". Is all that it needs on --classpath?");
        } else if (failure instanceof OutOfMemoryError) {
            err.println("formula: out of memory. Allow more with, for example, JAVA_OPTS=-Xmx2g");
        } else {
            err.println("formula: internal error: " + failure + ". JAVA_OPTS=-Dformula.debug=true shows where.");
        }
        if (Boolean.getBoolean("formula.debug")) {
            failure.printStackTrace(err);
        }
        return CommandFailure.UNUSABLE;
    }

    /** Returns whether a wrapper has a message of its own, and not just its cause's. */
    private static boolean isWorded(Throwable failure) {
        return failure instanceof UncheckedIOException
                && !String.valueOf(failure.getCause()).equals(failure.getMessage());
    }
}
