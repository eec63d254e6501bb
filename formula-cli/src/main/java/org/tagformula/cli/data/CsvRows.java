package org.tagformula.cli.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits delimited text into rows, having found its separator. */
final class CsvRows implements Iterator<Row> {
    /** In order of preference: a comma that splits as well as a semicolon does is a decimal comma. */
    private static final String SEPARATORS = "\t;|, ";

    private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[\\t;,]*");
    private static final int LONGEST_CELL = 2 << 20;

    private final Iterator<CsvRecord> records;
    private final char separator;
    private final Scan scan;
    private long line;

    private CsvRows(Reader text, String sample, char separator, Scan scan) {
        this.separator = separator;
        this.scan = scan;
        boolean padded = separator > ' ' && sample.contains(separator + " \"");
        records = CsvReader.builder()
                .fieldSeparator(separator)
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(!padded)
                .trimWhitespacesAroundQuotes(padded)
                .maxBufferSize(LONGEST_CELL)
                .ofCsvRecord(text)
                .iterator();
    }

    static void read(Reader text, String sample, Scan scan) {
        Matcher sepLine = SEP_LINE.matcher(sample.lines().findFirst().orElse(""));
        boolean stated = sepLine.matches() && !sepLine.group(1).equals("\"");
        Character given = scan.options.separator;
        char separator = given != null ? given : stated ? sepLine.group(1).charAt(0) : guess(sample, scan);
        scan.semicolons = separator == ';';
        scan.report.fact("separated by "
                + switch (separator) {
                    case ',' -> "commas";
                    case ';' -> "semicolons";
                    case '\t' -> "tabs";
                    case ' ' -> "spaces";
                    default -> "'" + separator + "'";
                });
        CsvRows rows = new CsvRows(text, sample, separator, scan);
        if (stated && rows.hasNext()) {
            rows.next();
        }
        if (!new TableReader(rows, scan).read()) {
            throw TableReader.noTable(scan);
        }
    }

    /** Picks the separator that sets a time apart in the most rows. */
    private static char guess(String sample, Scan scan) {
        List<String> lines = sample.lines().limit(TableReader.LOOKAHEAD).toList();
        char best = ',';
        long bestScore = 0;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            char separator = SEPARATORS.charAt(i);
            if (separator == ' ' && bestScore > 0) {
                break;
            }
            // Quotes are not heeded, save that a separator within them does not count.
            Pattern cell = Pattern.compile(" *\"([^\"]*)\"|[^\\Q" + separator + "\\E]+");
            long score = lines.stream()
                    .filter(line -> line.indexOf(separator) >= 0)
                    .mapToInt(line -> score(
                            cell.matcher(line)
                                    .results()
                                    .map(found -> Text.trim(found.group(found.group(1) == null ? 0 : 1)))
                                    .toList(),
                            scan))
                    .sum();
            if (score > bestScore) {
                best = separator;
                bestScore = score;
            }
        }
        return best;
    }

    private static int score(List<String> cells, Scan scan) {
        if (cells.size() < 2) {
            return 0;
        }
        return cells.stream().anyMatch(scan.stamps::isEvident)
                        || cells.stream().anyMatch(cell -> Headings.namesTime(cell, scan.options))
                ? 1
                : 0;
    }

    @Override
    public boolean hasNext() {
        try {
            return records.hasNext();
        } catch (CsvParseException e) {
            if (e.getCause() instanceof DataException known) {
                throw known;
            }
            throw DataException.at(
                    scan.file,
                    line + 1,
                    "a quote is misplaced or never closed, or a cell is longer than "
                            + Text.count(LONGEST_CELL, "character"));
        }
    }

    @Override
    public Row next() {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        List<Cell> cells = new ArrayList<>(record.getFieldCount());
        for (int i = 0; i < record.getFieldCount(); i++) {
            String text = record.getField(i);
            if (text.indexOf('\n') >= 0 || text.indexOf('\r') >= 0) {
                refuseSwallowedRows(text);
            }
            if (separator != ' ' || !text.isEmpty()) {
                cells.add(Cell.untyped(text));
            }
        }
        return new Row(line, cells);
    }

    private void refuseSwallowedRows(String cell) {
        Pattern split = Pattern.compile(Pattern.quote(String.valueOf(separator)));
        if (cell.lines()
                .skip(1)
                .filter(inner -> inner.indexOf(separator) >= 0)
                .flatMap(split::splitAsStream)
                .anyMatch(text -> scan.stamps.isEvident(Text.trim(text)))) {
            throw DataException.at(
                    scan.file,
                    line,
                    "a quote opens here and is not closed, so it takes in the rows below. Close or remove it");
        }
    }
}
