package org.tagformula.cli;

import java.io.PrintWriter;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.LiveFormula;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Spelling;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

@Command(
        name = "eval",
        description = "Prints a formula's value.",
        footer = {
            "  formula eval '2 ** 10'",
            "  formula eval 'tagValue(\"flow\") < 10' --tag flow=7.5 --explain",
            "  formula eval 'tagValue(\"mode\") == \"auto\"' --tag 'mode=\"auto\"'"
        })
final class EvalCommand implements Runnable {
    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Parameters(
            paramLabel = "FORMULA",
            parameterConsumer = FormulaArgument.class,
            description = "The formula, in quotes that keep the shell out of it.")
    String text = "";

    @Option(
            names = "--tag",
            paramLabel = "NAME=JSON",
            description = "A tag's value: a number, true, false, null or a \"string\". Repeatable.")
    List<String> assignments = new ArrayList<>();

    @Option(names = "--explain", description = "Also print the value of every tag and sub-expression.")
    boolean explain;

    @Option(
            names = "--at",
            paramLabel = "TIME",
            description = "The time for calendar functions, such as 2026-03-14T18:00+01:00. Default: now.")
    @Nullable
    String at;

    @Override
    public void run() {
        Instant now = now();
        Map<String, @Nullable Object> tags = new LinkedHashMap<>();
        assignments.forEach(assignment -> assign(assignment, tags));
        CompiledFormula formula = CompiledFormula.compile(text);
        printNotes(formula, tags, now, main.terminal.err);
        FormulaEngine engine = FormulaEngine.startingAt(now.toEpochMilli());
        LiveFormula live = engine.add(formula, changed -> {});
        try {
            engine.accept(now.toEpochMilli(), tags);
        } catch (IllegalArgumentException e) {
            throw new CommandFailure(CommandFailure.UNUSABLE, "--tag: " + e.getMessage());
        }
        if (live.error() != null) {
            throw new CommandFailure(CommandFailure.REJECTED, "error: " + live.error());
        }
        if (live.warning() != null) {
            main.terminal.err.println("warning: " + live.warning());
        }
        main.terminal.out.println(Values.toLiteral(live.value()));
        if (explain) {
            main.terminal.out.println(live.explain());
        }
    }

    private Instant now() {
        try {
            return at == null ? Instant.now().truncatedTo(ChronoUnit.SECONDS) : Until.time(at, ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE, "--at " + at + ": write a time such as 2026-03-14T18:00+01:00");
        }
    }

    private static void printNotes(CompiledFormula formula, Map<String, ?> tags, Instant now, PrintWriter err) {
        formula.warnings().forEach(err::println);
        List<String> unused = tags.keySet().stream()
                .filter(tag -> !formula.tags().contains(tag))
                .toList();
        formula.tags().stream()
                .filter(tag -> !tags.containsKey(tag))
                .forEach(tag -> err.println("note: no --tag gives " + Values.toLiteral(tag) + ", so it is null"
                        + Spelling.suggestion(tag, unused)
                                .map(fix -> "; " + fix)
                                .orElse("")));
        if (formula.isTemporal()) {
            err.println("note: this is the value at the formula's start, " + now
                    + "; for a history, use formula replay -e");
        }
    }

    /** Splits at the first '=' that JSON follows, since both the name and a string may hold one. */
    private static void assign(String assignment, Map<String, @Nullable Object> tags) {
        for (int at = assignment.indexOf('='); at >= 0; at = assignment.indexOf('=', at + 1)) {
            if (putIfJson(assignment.substring(0, at), assignment.substring(at + 1), tags)) {
                return;
            }
        }
        throw new CommandFailure(
                CommandFailure.UNUSABLE,
                "--tag " + assignment + ": write NAME= and then a number, true, false, null or a string in double"
                        + " quotes, as in --tag 'mode=\"auto\"'");
    }

    private static boolean putIfJson(String name, String json, Map<String, @Nullable Object> tags) {
        try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), json)) {
            JsonToken token = parser.nextToken();
            if (token == null || !token.isScalarValue()) {
                return false;
            }
            Object value = switch (token) {
                case VALUE_NULL -> null;
                case VALUE_TRUE, VALUE_FALSE -> token == JsonToken.VALUE_TRUE;
                case VALUE_STRING -> parser.getString();
                default -> Double.valueOf(parser.getString());
            };
            if (parser.nextToken() != null) {
                return false;
            }
            tags.put(name, value);
            return true;
        } catch (JacksonException e) {
            return false;
        }
    }
}
