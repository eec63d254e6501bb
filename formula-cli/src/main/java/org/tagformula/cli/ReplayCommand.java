package org.tagformula.cli;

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
            "  formula replay alarms.drl tags.yaml export.csv --zone Europe/Berlin --until 2h --format csv"
        })
final class ReplayCommand implements Callable<Integer> {
    private static final String RULE_FILE = "(?is).*\\.(drl|ya?ml|drl\\.(csv|xlsx?))";

    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Parameters(
            paramLabel = "FILE",
            description = "RULES are DRL files, decision tables, conditions files or folders of them. DATA is what"
                    + " 'formula readings' reads; - for standard input.")
    List<File> files = new ArrayList<>();

    @Option(
            names = "-e",
            paramLabel = "FORMULA",
            parameterConsumer = FormulaArgument.class,
            description = "Replay one formula, and print its first result and each change.")
    @Nullable
    String formula;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default), jsonl or csv.")
    Replay.Format format = Replay.Format.TEXT;

    @Option(names = "--explain", description = "Show the value of every tag and sub-expression at each firing.")
    boolean explain;

    @Option(names = "--html", paramLabel = "FILE", description = "Also write a self-contained page of charts.")
    @Nullable
    Path html;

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
    DataOptions options = new DataOptions();

    @Override
    public Integer call() throws IOException {
        List<Path> rules = files.stream()
                .filter(file -> (formula == null && file.isDirectory())
                        || file.getName().matches(RULE_FILE))
                .map(File::toPath)
                .toList();
        List<String> data = files.stream()
                .filter(file -> !rules.contains(file.toPath()))
                .map(File::getPath)
                .toList();
        if (formula == null && rules.isEmpty()) {
            throw usage(
                    files.isEmpty() || files.get(0).exists()
                            ? "give rules (a .drl or .yaml file, or a folder), or a formula after -e"
                            : "there is no " + files.get(0)
                                    + (files.get(0).getPath().contains("(") ? "; a formula goes after -e" : ""));
        }
        if (formula != null && !rules.isEmpty()) {
            throw usage("give a formula after -e or rules such as " + rules.get(0) + ", not both");
        }
        if (data.isEmpty()) {
            throw usage("give at least one data file"
                    + (files.size() > 1 && files.get(files.size() - 1).isDirectory()
                            ? "; a folder is taken as rules, so name the files in it"
                            : ""));
        }
        LongUnaryOperator end = Until.parse(until, options.zone());
        try (URLClassLoader classes = classPath.open();
                OutputFile page = html == null ? null : new OutputFile("--html", html)) {
            if (formula != null) {
                TagDeclarations tags = tag -> new TagSpec(types.of(tag), null);
                CompiledFormula compiled = FormulaCompiler.standard().compile(formula, tags);
                compiled.warnings().forEach(main.terminal.err::println);
                replay(data, tags, readings -> Target.of(compiled, readings.tags()), end, page);
            } else {
                Rulebase rulebase = Rules.build(rules, classes);
                rulebase.warnings().forEach(main.terminal.err::println);
                Target target = Target.of(rulebase);
                replay(data, target::declared, readings -> target, end, page);
            }
        } catch (FormulaException e) {
            throw new CommandFailure(
                    CommandFailure.REJECTED,
                    e.getMessage()
                            + classPath
                                    .adviceOn(e.getMessage())
                                    .map(advice -> "\n" + advice)
                                    .orElse(""));
        }
        return 0;
    }

    private void replay(
            List<String> data,
            TagDeclarations tags,
            Function<Readings, Target> target,
            LongUnaryOperator ending,
            @Nullable OutputFile page)
            throws IOException {
        Terminal terminal = main.terminal;
        try (Readings readings =
                Readings.open(data, options, tag -> typeOf(tag, tags), terminal.in, terminal.progress)) {
            readings.summary().forEach(terminal.err::println);
            types.warnings(readings.tags()).forEach(terminal.err::println);
            long end = ending.applyAsLong(readings.lastTime());
            if (end < readings.firstTime()) {
                throw usage("--until is before the first reading, at " + Instant.ofEpochMilli(readings.firstTime()));
            }
            Replay replay = new Replay(
                    target.apply(readings),
                    readings,
                    end,
                    new Replay.Output(terminal.out, format, explain, options.zone(), this::note));
            if (page != null) {
                replay.reportTo(
                        page.writer,
                        data.stream().map(name -> new File(name).getName()).collect(Collectors.joining(", ")));
            }
            String breakdown = replay.run();
            if (breakdown != null) {
                throw new CommandFailure(CommandFailure.REJECTED, "formula replay: stopped, as " + breakdown);
            }
            if (page != null) {
                page.keep();
            }
            replay.requirePrinted();
        }
    }

    private @Nullable ValueType typeOf(String tag, TagDeclarations declarations) {
        ValueType declared = declarations.of(tag).type();
        return declared != null ? declared : types.of(tag);
    }

    private void note(String line) {
        main.terminal.progress.clear();
        main.terminal.err.println(Words.plain(line));
    }

    private static CommandFailure usage(String problem) {
        return new CommandFailure(
                CommandFailure.UNUSABLE, "formula replay: " + problem + "\nSee 'formula replay --help'.");
    }
}
