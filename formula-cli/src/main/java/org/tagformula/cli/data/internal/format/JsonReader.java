package org.tagformula.cli.data.internal.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads JSON documents and JSON Lines. */
final class JsonReader {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();
    private final Scan scan;
    private final JsonKeys keys;
    private final JsonTables tables;

    private JsonReader(Scan scan) {
        this.scan = scan;
        keys = new JsonKeys(scan);
        tables = new JsonTables(scan, keys);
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
        reader.tables.finish();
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
                new JsonWalker(parser, number - 1, keys, scan.report).walk(records::add, false);
                records.forEach(tables::add);
            } catch (JacksonException e) {
                scan.report.reject(number, "of invalid JSON", line);
            }
        }
    }

    private void readDocument(Reader text) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
            new JsonWalker(parser, 0, keys, scan.report).walk(tables::add, true);
        } catch (JacksonException e) {
            String cause = "not valid JSON: "
                    + e.getOriginalMessage().replaceAll("\\s*\\((start marker|for \\w+ starting) at .*|\\p{Cc}", "");
            throw e.getLocation() == null
                    ? new DataException(scan.file + ": " + cause)
                    : DataException.at(scan.file, e.getLocation().getLineNr(), cause);
        }
    }
}
