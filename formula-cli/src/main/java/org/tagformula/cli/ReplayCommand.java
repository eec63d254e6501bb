package org.tagformula.cli;

import org.tagformula.cli.internal.replay.Format;

import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.replay.Comparison;
import org.tagformula.cli.internal.replay.HtmlReport;
import org.tagformula.cli.internal.replay.Printer;
import org.tagformula.cli.internal.replay.Recording;
import org.tagformula.cli.internal.replay.ReplayListener;
import org.tagformula.cli.internal.watch.PageServer;
import org.tagformula.cli.internal.watch.RuleEdits;
import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.Readings;
import org.tagformula.cli.internal.Words;
import org.tagformula.cli.internal.replay.Replay;
import org.tagformula.cli.internal.replay.Target;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.drools.Rulebase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "replay",
        description = "Runs a history through a Drools session, and shows what would have happened.",
        customSynopsis = "formula replay (RULES... | -e FORMULA) DATA... [OPTIONS]",
        sortOptions = false,
        footer = {
            "  formula replay rules/ march.csv --html march.html",
            "  formula replay -e 'conditionHoldsFor(tagValue(\"flow\") < 10, 5m)' export.xlsx --explain",
            "  formula replay alarms.drl tags.yaml export.csv --zone Europe/Berlin --until 2h --format csv",
            "  formula replay rules/ march.csv --against released/ --fail-on-difference",
            "  formula replay rules/ march.csv --watch"
        })
final class ReplayCommand implements Callable<Integer> {
    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default), jsonl or csv.")
    Format format = Format.TEXT;

    @Option(names = "--explain", description = "Show the value of every tag and sub-expression at each firing.")
    boolean explain;

    @Option(names = "--html", paramLabel = "FILE", description = "Also write a self-contained page of charts.")
    @Nullable
    Path html;

    @Option(
            names = "--against",
            paramLabel = "OLD_RULES",
            description = "Print only what differs from these rules, or with -e from this formula. Repeatable.")
    List<String> against = new ArrayList<>();

    @Option(names = "--fail-on-difference", description = "With --against, exit with 1 if anything differs.")
    boolean failOnDifference;

    @Option(names = "--watch", description = "Serve the page on loopback, and redraw it when a rule file is saved.")
    boolean watch;

    @Option(names = "--port", paramLabel = "PORT", description = "The port of --watch (default: a free one).")
    int port;

    @Mixin
    BacktestOptions options = new BacktestOptions();

    @Override
    public Integer call() throws IOException {
        try (Backtests backtests = new Backtests(options, main.terminal)) {
            checkUsage();
            if (watch || !against.isEmpty()) {
                backtests.keepStandardInput();
            }
            return watch ? watch(backtests) : replayOnce(backtests);
        }
    }

    private void checkUsage() {
        if (failOnDifference && against.isEmpty()) {
            throw options.usage("--fail-on-difference needs --against");
        }
        if (options.formula != null && (against.size() > 1 || against.stream().anyMatch(BacktestOptions::isRuleFile))) {
            throw options.usage("with -e, --against takes one formula");
        }
        if (watch && options.formula != null) {
            throw options.usage("--watch follows rule files; put the formula in a conditions file");
        }
        if (watch && (failOnDifference || format != Format.TEXT)) {
            throw options.usage("--watch only draws the page, so it takes no --format or --fail-on-difference");
        }
        if (port != 0 && !watch) {
            throw options.usage("--port needs --watch");
        }
    }

    private int replayOnce(Backtests backtests) throws IOException {
        try (OutputFile file = openHtml()) {
            Printer printer = format.printer(main.terminal.out, explain, options.reading.zone(), !against.isEmpty());
            Outcome outcome = replay(backtests, printer, file == null ? null : new Page(file.writer));
            if (file != null) {
                file.keep();
            }
            outcome.replay.requirePrinted();
            if (outcome.comparison == null) {
                return 0;
            }
            main.terminal.verdict = failOnDifference && outcome.comparison.differs() ? CommandFailure.REJECTED : 0;
            printer.print(outcome.comparison);
            return main.terminal.verdict;
        }
    }

    private @Nullable OutputFile openHtml() throws IOException {
        return html == null ? null : new OutputFile("--html", html);
    }

    private record Outcome(Replay replay, @Nullable Comparison comparison) {}

    /** Runs the rules for the listener, or else compares them with the old ones. */
    private Outcome replay(Backtests backtests, ReplayListener listener, @Nullable Page page) throws IOException {
        Backtest own = backtests.own(main.terminal.err::println);
        Recording old = against.isEmpty() ? null : recordOldRules(backtests);
        Recording edited = new Recording(explain);
        Replay replay = new Replay(own, old == null ? listener : edited, main.terminal::note);
        if (page != null) {
            replay.reportTo(page);
        }
        replay.run();
        Comparison comparison = old == null ? null : new Comparison(old, edited);
        if (page != null) {
            if (comparison != null) {
                comparison.addTo(page);
            }
            HtmlReport.end(page);
        }
        return new Outcome(replay, comparison);
    }

    private List<Path> oldRules() {
        return options.formula == null ? against.stream().map(Path::of).toList() : List.of();
    }

    private Recording recordOldRules(Backtests backtests) throws IOException {
        Recording old = new Recording(explain);
        try {
            Backtest backtest = backtests.of(oldRules(), options.formula == null ? null : against.get(0), warning -> {});
            new Replay(backtest, old, note -> main.terminal.note("--against: " + note)).run();
        } catch (CommandFailure e) {
            throw new CommandFailure(e.exitCode, "--against: " + e.getMessage());
        }
        return old;
    }

    /** Runs until the process is ended or the thread interrupted. */
    private int watch(Backtests backtests) throws IOException {
        Terminal terminal = main.terminal;
        List<Path> watched = new ArrayList<>(options.rules());
        watched.addAll(oldRules());
        RuleEdits edits = new RuleEdits(watched, BacktestOptions::isRuleFile);
        try (PageServer server = new PageServer(port)) {
            try {
                redraw(backtests, server);
            } catch (CommandFailure e) {
                // An edit can mend rules that are rejected, but not the data or the command line.
                if (e.exitCode != CommandFailure.REJECTED) {
                    throw e;
                }
                showProblem(e, server);
            }
            terminal.out.println(server.url());
            terminal.out.flush();
            terminal.note("Open that page. It follows each saved edit of the rules, until Ctrl-C.");
            while (true) {
                edits.await();
                try {
                    long start = System.nanoTime();
                    redraw(backtests, server);
                    terminal.note("redrawn in " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + " ms");
                } catch (CommandFailure | DataException | IOException | UncheckedIOException e) {
                    showProblem(e, server);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return 0;
        }
    }

    private void redraw(Backtests backtests, PageServer server) throws IOException {
        try (OutputFile file = openHtml()) {
            StringWriter text = new StringWriter();
            Page page = new Page(text);
            replay(backtests, new ReplayListener() {}, page);
            if (file != null) {
                file.writer.append(text.getBuffer());
                file.keep();
            }
            server.show(page, text);
        }
    }

    private void showProblem(Exception problem, PageServer server) {
        main.terminal.err.println(problem.getMessage());
        server.showProblem(String.valueOf(problem.getMessage()));
    }
}
