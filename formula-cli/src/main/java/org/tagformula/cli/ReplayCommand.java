package org.tagformula.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.Moment;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.replay.Comparison;
import org.tagformula.cli.internal.replay.Format;
import org.tagformula.cli.internal.replay.HtmlReport;
import org.tagformula.cli.internal.replay.Printer;
import org.tagformula.cli.internal.replay.Recording;
import org.tagformula.cli.internal.replay.Replay;
import org.tagformula.cli.internal.replay.ReplayListener;
import org.tagformula.core.Diagnostic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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
    private static final int REHEARSALS = 3;
    private static final int INSTANTS_REHEARSED = 10_000;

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
        List<Diagnostic> warnings = new ArrayList<>();
        Backtest own = backtests.own(warning -> {
            warnings.add(warning);
            main.terminal.err.println(warning);
        });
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
            if (watch) {
                page.data("warnings", warnings);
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
            Backtest backtest =
                    backtests.of(oldRules(), options.formula == null ? null : against.get(0), warning -> {});
            new Replay(backtest, old, note -> main.terminal.note("--against: " + note)).run();
        } catch (CommandFailure e) {
            throw new CommandFailure(e.exitCode, "--against: " + e.getMessage());
        }
        return old;
    }

    private int watch(Backtests backtests) throws IOException {
        List<Path> watched = new ArrayList<>(options.rules());
        watched.addAll(oldRules());
        WatchLoop.Drawing drawing = text -> {
            try (OutputFile file = openHtml()) {
                Page page = new Page(text);
                replay(backtests, new ReplayListener() {}, page);
                if (file != null) {
                    file.writer.append(text.getBuffer());
                    file.keep();
                }
                return page;
            }
        };
        new WatchLoop(main.terminal, drawing, () -> rehearse(backtests)).run(watched, port);
        return 0;
    }

    /** Builds the rules and draws the start of the history for nobody, so that the first save meets compiled code. */
    private static void rehearse(Backtests backtests) throws IOException {
        for (int i = 0; i < REHEARSALS; i++) {
            Backtest own = backtests.own(warning -> {});
            long end = StreamSupport.stream(own.readings().spliterator(), false)
                    .skip(INSTANTS_REHEARSED)
                    .mapToLong(Moment::time)
                    .findFirst()
                    .orElse(own.end());
            Replay replay =
                    new Replay(own.with(own.target(), Math.min(end, own.end())), new ReplayListener() {}, note -> {});
            replay.reportTo(new Page(new StringWriter()));
            replay.run();
        }
    }
}
