package org.tagformula.cli.data.internal.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.table.Columns;
import org.tagformula.cli.data.internal.table.Layout;
import org.tagformula.cli.data.internal.table.LayoutFinder;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads JSON documents and JSON Lines. Each record is a row of a table whose headings are its keys. */
final class JsonReader {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();
    private static final int MAX_LAYOUTS = 1000;

    private final Scan scan;
    private final Map<List<String>, List<Layout>> layouts = new HashMap<>();

    private JsonReader(Scan scan) {
        this.scan = scan;
    }

    static void read(BufferedReader text, String sample, Scan scan) throws IOException {
        List<String> lines = sample.lines()
                .map(Text::trim)
                .filter(line -> !Formats.isRemark(line))
                .limit(2)
                .toList();
        JsonReader reader = new JsonReader(scan);
        if (lines.size() == 2
                && lines.stream().allMatch(line -> line.startsWith("{"))
                && !lines.get(0).endsWith("[")
                && lines.stream().anyMatch(line -> line.matches(".*},?"))) {
            scan.report.fact("JSON Lines");
            reader.readLines(text);
        } else {
            scan.report.fact("JSON");
            reader.readDocument(text);
        }
    }

    /** One damaged line, such as the last of a log that was cut off, does not cost the others. */
    private void readLines(BufferedReader text) throws IOException {
        long number = 0;
        List<JsonRecord> records = new ArrayList<>();
        for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
            number++;
            String line = Text.trim(raw);
            if (Formats.isRemark(line)) {
                continue;
            }
            records.clear();
            try (JsonParser parser = JSON.createParser(
                    ObjectReadContext.empty(), line.endsWith(",") ? line.substring(0, line.length() - 1) : line)) {
                new JsonWalker(parser, number - 1, scan).walk(records::add);
                records.forEach(this::take);
            } catch (JacksonException e) {
                scan.report.reject(number, "of invalid JSON", line);
            }
        }
    }

    private void readDocument(Reader text) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
            new JsonWalker(parser, 0, scan).walk(this::take);
        } catch (JacksonException e) {
            String cause = "not valid JSON: "
                    + e.getOriginalMessage().replaceAll("\\s*\\((start marker|for \\w+ starting) at .*|\\p{Cc}", "");
            throw e.getLocation() == null
                    ? new DataException(scan.file + ": " + cause)
                    : DataException.at(scan.file, e.getLocation().getLineNr(), cause);
        }
    }

    private void take(JsonRecord record) {
        Row row = new Row(record.line, record.cells);
        List<Layout> layout = layouts.get(record.keys);
        if (layout == null) {
            layout = LayoutFinder.find(new Columns(record.keys, List.of(row), scan), record.deviceKeys());
            if (!layout.isEmpty() && layouts.size() < MAX_LAYOUTS) {
                layouts.put(record.keys, layout);
            }
        }
        boolean read = false;
        for (Layout part : layout) {
            read |= part.read(row);
        }
        if (!read) {
            scan.report.reject(record.line, "with no readable time (--time-column)", String.join(", ", record.keys));
        }
    }
}
