package org.tagformula.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.Words;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.replay.Target;
import org.tagformula.cli.internal.tune.GivenRange;
import org.tagformula.cli.internal.tune.Incident;
import org.tagformula.cli.internal.tune.IncidentFile;
import org.tagformula.cli.internal.tune.Tuning;
import org.tagformula.cli.internal.tune.TuningPage;
import org.tagformula.cli.internal.tune.TuningPrinter;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Intervals;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.Condition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "tune",
        description = "Tries other thresholds and intervals for one formula on a history, and ranks them.",
        customSynopsis = "formula tune (-e FORMULA | RULES... --condition NAME) DATA... [OPTIONS]",
        sortOptions = false,
        footer = {
            "  formula tune -e 'conditionHoldsFor(tagValue(\"flow\") < 10, 5m)' march.csv",
            "  formula tune rules/ --condition low-flow march.csv --incidents failures.csv --hold-back 25%%",
            "  formula tune rules/ --condition low-flow march.csv --threshold 5..20 --html tuning.html"
        })
final class TuneCommand implements Callable<Integer> {
    enum Format {
        TEXT,
        JSONL
    }

    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Spec
    @SuppressWarnings("NullAway.Init")
    private CommandSpec spec;

    @Option(names = "--condition", paramLabel = "NAME", description = "The condition of RULES to tune.")
    @Nullable
    String name;

    @Option(
            names = "--incidents",
            paramLabel = "FILE",
            description = "When it should have been raised: a table with a start and an end on each row.")
    @Nullable
    Path incidents;

    @Option(
            names = "--threshold",
            paramLabel = "[NOW=]VALUES",
            description =
                    "Thresholds to try: 40..80, 40..80:5 or 40,50,65. NOW, its present value, picks one of several.")
    List<String> thresholds = new ArrayList<>();

    @Option(
            names = "--interval",
            paramLabel = "[NOW=]VALUES",
            description = "Intervals to try, written likewise: 5m..2h, 5m..1h:5m or 5m,30m,2h.")
    List<String> intervals = new ArrayList<>();

    @Option(names = "--candidates", paramLabel = "N", description = "About how many to try at most (default: 200).")
    int candidates = 200;

    @Option(
            names = "--hold-back",
            paramLabel = "PART",
            description = "Keep the last part out of the ranking, to check it: 25%%, 14d, or all after a time.")
    @Nullable
    String holdBack;

    @Option(names = "--top", paramLabel = "N", description = "How many candidates the text lists (default: 10).")
    int top = 10;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text (the default), or jsonl for every candidate.")
    Format format = Format.TEXT;

    @Option(names = "--html", paramLabel = "FILE", description = "Also write a page of threshold against interval.")
    @Nullable
    Path html;

    @Mixin
    BacktestOptions options = new BacktestOptions();

    /** Each once, though the history is run more than once. */
    private final Set<String> notes = new LinkedHashSet<>();

    @Override
    public Integer call() throws IOException {
        Terminal terminal = main.terminal;
        List<GivenRange> ranges = Stream.concat(
                        thresholds.stream().map(GivenRange::ofThreshold),
                        intervals.stream().map(GivenRange::ofInterval))
                .toList();
        if (candidates < 1 || top < 1) {
            throw options.usage("--candidates and --top are at least 1");
        }
        if (options.formula != null && name != null) {
            throw options.usage("give a formula after -e or a --condition, not both");
        }
        try (Backtests backtests = new Backtests(options, terminal);
                OutputFile file = html == null ? null : new OutputFile("--html", html)) {
            Backtest backtest = backtests.own(terminal.err::println);
            Condition condition = options.formula == null ? condition(backtest.target()) : null;
            if (condition != null && condition.latch()) {
                note(
                        "warning: nobody acknowledges in a replay, so this latched condition never clears; take 'latch' out to tune it");
            }
            Tuning.Request request =
                    new Tuning.Request(condition, ranges, candidates, incidents(backtest, condition), cut(backtest));
            Tuning tuning = new Tuning(backtest, request, this::note);
            TuningPrinter output = new TuningPrinter(tuning);
            if (file != null) {
                new TuningPage(tuning)
                        .write(
                                new Page(file.writer),
                                notes.stream()
                                        .filter(note -> note.startsWith("warning"))
                                        .toList());
                file.keep();
            }
            if (format == Format.TEXT) {
                output.printText(terminal.out, top);
            } else {
                output.printJsonLines(terminal.out);
                terminal.out.flush();
                output.printAdvice(terminal::note);
            }
        }
        return 0;
    }

    private void note(String line) {
        if (notes.add(line)) {
            main.terminal.note(line);
        }
    }

    private Condition condition(Target target) {
        List<Condition> all = target.conditions().conditions();
        List<String> names = all.stream().map(Condition::name).toList();
        if (name == null ? all.size() == 1 : names.contains(name)) {
            return all.get(name == null ? 0 : names.indexOf(name));
        }
        if (all.isEmpty() || target.ruleNames().contains(name)) {
            throw options.usage("--condition names one in a conditions file; give a DRL rule's formula after -e");
        }
        String choice = "choose one of " + Words.some(names);
        throw options.usage(
                name == null
                        ? "give --condition, and " + choice
                        : "there is no condition " + Values.toLiteral(name) + "; "
                                + Spelling.suggestion(name, names).orElse(choice));
    }

    private List<Incident> incidents(Backtest backtest, @Nullable Condition condition) {
        if (incidents == null) {
            return List.of();
        }
        Target target = backtest.target();
        CompiledFormula formula =
                condition == null ? target.formulae().get(0) : CompiledFormula.compile(condition.when());
        Set<String> placeholders = new TreeSet<>();
        formula.tags().forEach(tag -> placeholders.addAll(target.pattern(tag).placeholders()));
        List<String> timeOptions = Stream.of("--zone", "--date-order")
                .flatMap(option ->
                        spec.findOption(option).originalStringValues().stream().map(value -> option + "=" + value))
                .toList();
        return new IncidentFile(incidents, backtest, this::note).read(placeholders, timeOptions);
    }

    /** Returns the end of the part that is fitted. */
    private long cut(Backtest backtest) {
        long end = backtest.end();
        if (holdBack == null) {
            return end;
        }
        long cut;
        try {
            if (holdBack.endsWith("%")) {
                double share = Double.parseDouble(holdBack.substring(0, holdBack.length() - 1)) / 100;
                cut = end - 1000 * Math.round(share * (double) (end - backtest.start()) / 1000);
            } else if (holdBack.matches("\\d{4}-.*")) {
                cut = Until.time(holdBack, backtest.zone()).toEpochMilli();
            } else {
                cut = end - Intervals.parse(holdBack).toMillis();
            }
        } catch (DateTimeException | IllegalArgumentException e) {
            throw options.usage("--hold-back " + holdBack
                    + ": write a share such as 25%, an interval such as 14d, or a time such as 2026-03-14T18:00");
        }
        if (cut <= backtest.start() || cut >= end) {
            throw options.usage("--hold-back " + holdBack + " must divide the history, which is from "
                    + Words.time(backtest.start(), backtest.zone()) + " to " + Words.time(end, backtest.zone()));
        }
        return cut;
    }
}
