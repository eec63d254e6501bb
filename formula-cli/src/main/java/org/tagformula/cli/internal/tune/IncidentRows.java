package org.tagformula.cli.internal.tune;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Words;
import org.tagformula.drools.internal.plan.text.SourceFile;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** Splits a list of incidents into rows of text, be it delimited text, JSON or a workbook. */
final class IncidentRows {
    private static final String SEPARATORS = "\t;|,";

    record Row(long line, List<String> cells) {
        Row {
            cells = cells.stream()
                    .map(cell -> cell.replaceAll("[\\p{Z}\\p{Cc}\\p{Cf}]+", " ")
                            .strip()
                            .replaceFirst("^(?:=\"(.*)\"|\"(.*)\"|'(.*?)'?)$", "$1$2$3"))
                    .toList();
        }

        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    private IncidentRows() {}

    /** Returns the ways in which the file can be split, the likeliest first. */
    static List<List<Row>> tables(Path file) {
        byte[] bytes = SourceFile.bytesOf(file);
        try {
            if (bytes.length > 1 && bytes[0] == 'P' && bytes[1] == 'K') {
                return sheets(bytes);
            }
            String text =
                    SourceFile.decode(file.toString(), bytes, new ArrayList<>()).text();
            if (text.stripLeading().matches("(?s)[\\[{]\\s*[\\[{\"\\]].*")) {
                return List.of(json(text));
            }
            return SEPARATORS
                    .chars()
                    .mapToObj(separator -> delimited(text, (char) separator))
                    .toList();
        } catch (IOException | RuntimeException e) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE,
                    file + ": cannot be read as CSV, JSON or XLSX: "
                            + Words.plain(String.valueOf(e.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("")));
        }
    }

    private static List<Row> delimited(String text, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .ofCsvRecord(text)
                .stream()
                .map(record -> new Row(record.getStartingLineNumber(), record.getFields()))
                .toList();
    }

    private static List<List<Row>> sheets(byte[] bytes) throws IOException {
        List<List<Row>> sheets = new ArrayList<>();
        try (ReadableWorkbook workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
            if (workbook.isDate1904()) {
                throw new IOException("its dates count from 1904, so save it as CSV");
            }
            for (Sheet sheet : workbook.getSheets().toList()) {
                sheets.add(sheet.read().stream()
                        .map(row -> new Row(
                                row.getRowNum(),
                                row.stream().map(IncidentRows::text).toList()))
                        .toList());
            }
        }
        return sheets;
    }

    /** A date stays a number of days, but a time of day alone would then be no time. */
    private static String text(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (value instanceof BigDecimal days && days.signum() >= 0 && days.doubleValue() < 1) {
            return LocalTime.MIDNIGHT
                    .plusSeconds(Math.round(days.doubleValue() * 86_400))
                    .toString();
        }
        return value == null ? "" : value.toString();
    }

    /** Each array or object that holds plain values is a row, and the keys of all objects are the header. */
    private static List<Row> json(String text) {
        List<String> keys = new ArrayList<>();
        List<Row> rows = new ArrayList<>();
        Deque<List<String>> open = new ArrayDeque<>();
        try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), text)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isStructStart()) {
                    open.push(new ArrayList<>());
                } else if (token.isStructEnd()) {
                    rows.add(new Row(parser.currentTokenLocation().getLineNr(), open.pop()));
                } else if (token.isScalarValue() && !open.isEmpty()) {
                    put(
                            parser.currentName(),
                            token == JsonToken.VALUE_NULL ? "" : parser.getString(),
                            keys,
                            open.element());
                }
            }
        }
        rows.add(0, new Row(1, keys));
        return rows;
    }

    private static void put(@Nullable String key, String value, List<String> keys, List<String> cells) {
        if (key != null && !keys.contains(key)) {
            keys.add(key);
        }
        int column = key == null ? cells.size() : keys.indexOf(key);
        while (cells.size() <= column) {
            cells.add("");
        }
        cells.set(column, value);
    }
}
