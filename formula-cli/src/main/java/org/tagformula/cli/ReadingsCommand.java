package org.tagformula.cli;

import java.io.File;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.Moment;
import org.tagformula.cli.data.Readings;
import org.tagformula.core.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "readings",
        description = "Shows what was understood of data files: their readings, in time order.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {
            "  formula readings export.csv",
            "  formula readings january.xlsx february.csv.gz --zone Europe/Berlin",
            "  formula readings logger.csv --date-order mdy --null=-9999 --format jsonl",
            "  cat history.jsonl | formula readings - --type running=boolean"
        })
final class ReadingsCommand implements Runnable {
    enum Format {
        TEXT,
        JSONL
    }

    private static final int WIDEST_TAG_COLUMN = 40;

    @ParentCommand
    @SuppressWarnings("NullAway.Init")
    private Main main;

    @Parameters(
            paramLabel = "DATA",
            arity = "1..*",
            description =
                    "CSV, TSV, JSON, JSON Lines, InfluxDB, XLSX or XLS files, gzipped or not; - for standard input.")
    List<File> files = new ArrayList<>();

    @Option(names = "--format", paramLabel = "text|jsonl", description = "How to print the readings (default: text).")
    Format format = Format.TEXT;

    @Mixin
    TypeOption types = new TypeOption();

    @Mixin
    DataOptions options = new DataOptions();

    @Override
    public void run() {
        Terminal terminal = main.terminal;
        List<String> names = files.stream().map(File::getPath).toList();
        try (Readings readings = Readings.open(names, options, types::of, terminal.in, terminal.progress)) {
            print(readings, terminal.out);
            terminal.out.flush();
            readings.summary().forEach(terminal.err::println);
            types.warnings(readings.tags()).forEach(terminal.err::println);
        }
    }

    private void print(Readings readings, PrintWriter out) {
        int width = Math.min(
                WIDEST_TAG_COLUMN,
                readings.tags().stream().mapToInt(String::length).max().orElse(0));
        Map<String, String> labels = new HashMap<>();
        readings.tags().forEach(tag -> labels.put(tag, label(tag, width)));
        StringBuilder lines = new StringBuilder();
        for (Moment moment : readings.withProgress("Printing")) {
            String start = (format == Format.JSONL ? "{\"time\":\"" : "") + Instant.ofEpochMilli(moment.time());
            lines.setLength(0);
            moment.values()
                    .forEach((tag, value) -> lines.append(start)
                            .append(labels.get(tag))
                            .append(Values.toLiteral(value))
                            .append(format == Format.JSONL ? "}\n" : "\n"));
            out.append(lines);
        }
    }

    /** Returns what stands between a line's time and its value. */
    private String label(String tag, int width) {
        if (format == Format.JSONL) {
            return "\",\"tag\":" + Values.toLiteral(tag) + ",\"value\":";
        }
        String shown = tag.chars().anyMatch(Character::isISOControl) ? Values.toLiteral(tag) : tag;
        return "  " + shown + " ".repeat(Math.max(0, width - shown.length()) + 2);
    }
}
