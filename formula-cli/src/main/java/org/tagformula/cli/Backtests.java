package org.tagformula.cli;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.Readings;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.replay.Target;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.drools.Rulebase;

/** Builds rules and pairs them with the data, which is read again only for rules that give its tags other types. */
final class Backtests implements AutoCloseable {
    /** The data, as read with these answers on each tag's type. */
    private record Typed(Map<String, @Nullable ValueType> types, Readings readings) {}

    private final BacktestOptions options;
    private final Terminal terminal;
    private final LongUnaryOperator ending;
    private final URLClassLoader classes;
    private final List<Typed> read = new ArrayList<>();
    private final Set<String> told = new HashSet<>();
    private @Nullable Path copyOfInput;

    Backtests(BacktestOptions options, Terminal terminal) throws IOException {
        options.check();
        this.options = options;
        this.terminal = terminal;
        ending = Until.parse(options.until, options.reading.zone());
        classes = options.classPath.open();
    }

    /** Copies standard input if it is among the data, so that more than one set of rules can read it. */
    void keepStandardInput() throws IOException {
        if (options.data().contains("-")) {
            copyOfInput = Files.createTempFile("formula", ".input");
            copyOfInput.toFile().deleteOnExit();
            try (OutputStream copy = Files.newOutputStream(copyOfInput)) {
                terminal.in.transferTo(copy);
            }
        }
    }

    /** Returns the backtest of the command's own rules or formula. */
    Backtest own(Consumer<Diagnostic> warnings) throws IOException {
        return of(options.rules(), options.formula, warnings);
    }

    Backtest of(List<Path> rules, @Nullable String formula, Consumer<Diagnostic> warnings) throws IOException {
        try {
            if (formula != null) {
                TagDeclarations tags = tag -> new TagSpec(options.types.of(tag), null);
                CompiledFormula compiled = FormulaCompiler.standard().compile(formula, tags);
                compiled.warnings().forEach(warnings);
                Readings readings = readings(tags);
                return backtest(Target.of(compiled, readings.tags()), readings);
            }
            Rulebase rulebase = Rules.build(rules, classes);
            rulebase.warnings().forEach(warnings);
            Target target = Target.of(rulebase);
            return backtest(target, readings(target::declared));
        } catch (FormulaException e) {
            String advice = options.classPath
                    .adviceOn(e.getMessage())
                    .map(line -> "\n" + line)
                    .orElse("");
            throw new CommandFailure(CommandFailure.REJECTED, e.getMessage() + advice);
        }
    }

    private Backtest backtest(Target target, Readings readings) {
        long end = ending.applyAsLong(readings.lastTime());
        if (end < readings.firstTime()) {
            throw options.usage(
                    "--until is before the first reading, at " + Instant.ofEpochMilli(readings.firstTime()));
        }
        String title =
                options.data().stream().map(name -> new File(name).getName()).collect(Collectors.joining(", "));
        return new Backtest(target, readings, end, title, options.reading.zone());
    }

    private Readings readings(TagDeclarations declarations) throws IOException {
        for (Typed earlier : read) {
            if (earlier.types.entrySet().stream()
                    .allMatch(tag -> tag.getValue() == typeOf(tag.getKey(), declarations))) {
                return earlier.readings;
            }
        }
        Map<String, @Nullable ValueType> types = new HashMap<>();
        try (InputStream copy = copyOfInput == null ? null : Files.newInputStream(copyOfInput)) {
            Readings readings = Readings.open(
                    options.data(),
                    options.reading,
                    tag -> {
                        types.put(tag, typeOf(tag, declarations));
                        return types.get(tag);
                    },
                    copy == null ? terminal.in : copy,
                    terminal.progress);
            read.add(new Typed(types, readings));
            List<String> lines = new ArrayList<>(readings.summary());
            lines.addAll(options.types.warnings(readings.tags()));
            if (told.addAll(lines)) {
                lines.forEach(terminal.err::println);
            }
            return readings;
        }
    }

    private @Nullable ValueType typeOf(String tag, TagDeclarations declarations) {
        ValueType declared = declarations.of(tag).type();
        return declared != null ? declared : options.types.of(tag);
    }

    @Override
    public void close() throws IOException {
        read.forEach(typed -> typed.readings.close());
        classes.close();
        if (copyOfInput != null) {
            Files.deleteIfExists(copyOfInput);
        }
    }
}
