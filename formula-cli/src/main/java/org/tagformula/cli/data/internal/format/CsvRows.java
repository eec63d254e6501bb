package org.tagformula.cli.data.internal.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.table.TableReader;
import org.tagformula.cli.internal.Words;

/** Splits delimited text into rows, having found its separator. */
final class CsvRows implements Iterator<Row> {
    /** In order of preference: a comma that splits as well as a semicolon does is a decimal comma. */
    private static final String SEPARATORS = "\t;|, ";

    private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[\\t;,]*");
    private static final int LONGEST_CELL = 2 << 20;

    private final Iterator<CsvRecord> records;
    private final char separator;
    private final boolean wrapped;
    private final Scan scan;
    private long line;

    private CsvRows(Reader text, String sample, char separator, boolean wrapped, Scan scan) {
        this.separator = separator;
        this.wrapped = wrapped;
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

    static void read(Reader text, String start, Scan scan) {
        boolean wrapped = isWrapped(start);
        String sample = wrapped ? start.replace("\"", "") : start;
        Matcher sepLine = SEP_LINE.matcher(sample.lines().findFirst().orElse(""));
        boolean stated = sepLine.matches() && !sepLine.group(1).equals("\"");
        Character given = scan.options.separator;
        char separator = given != null ? given : stated ? sepLine.group(1).charAt(0) : guess(sample, scan);
        scan.separator = separator;
        scan.report.fact("separated by "
                + switch (separator) {
                    case ',' -> "commas";
                    case ';' -> "semicolons";
                    case '\t' -> "tabs";
                    case ' ' -> "spaces";
                    default -> "'" + separator + "'";
                });
        CsvRows rows = new CsvRows(text, sample, separator, wrapped, scan);
        if (stated && rows.hasNext()) {
            rows.next();
        }
        TableReader tables = new TableReader(rows, scan);
        if (!tables.read()) {
            throw tables.noTable();
        }
    }

    /** Whether each line is one quoted cell, as when a spreadsheet that expects another separator has saved the file. */
    private static boolean isWrapped(String sample) {
        return sample.lines()
                .filter(line -> !line.isBlank())
                .limit(10)
                .allMatch(line -> line.replace("\"\"", "").matches("\"[^\"]+\""));
    }

    /** Takes off the quotes that CSV does not know: ="007", which keeps a spreadsheet from converting, and '1.5'. */
    private static String unquoted(String cell) {
        int last = cell.length() - 1;
        if (last >= 2 && cell.charAt(last) == '"' && cell.startsWith("=\"")) {
            return cell.substring(2, last);
        }
        return last >= 1 && cell.charAt(0) == '\'' && cell.indexOf('\'', 1) == last ? cell.substring(1, last) : cell;
    }

    /** Picks the separator that sets a time apart in the most rows. */
    private static char guess(String sample, Scan scan) {
        List<String> lines = sample.lines().limit(TableReader.LOOKAHEAD).toList();
        char best = (char) SEPARATORS
                .chars()
                .filter(each -> lines.get(0).indexOf(each) >= 0)
                .findFirst()
                .orElse(',');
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
                                    .map(found -> unquoted(Text.trim(found.group(found.group(1) == null ? 0 : 1))))
                                    .toList(),
                            scan))
                    .sum();
            // If its times are unreadable, a table must not be split at the space between their date and the rest.
            if (score == 0 && separator != ' ' && isTable(lines, separator)) {
                score = 1;
            }
            if (score > bestScore) {
                best = separator;
                bestScore = score;
            }
        }
        return best;
    }

    private static int score(List<String> cells, Scan scan) {
        boolean timed =
                cells.stream().anyMatch(scan.stamps::isEvident) || Headings.ofTimes(cells, scan.options).length > 0;
        return cells.size() > 1 && timed ? 2 : 0;
    }

    /** Whether a line of words is followed by lines with just as many separators. */
    private static boolean isTable(List<String> lines, char separator) {
        return lines.size() > 1
                && lines.get(0).indexOf(separator) > 0
                && lines.get(0).chars().limit(lines.get(0).indexOf(separator)).noneMatch(Character::isDigit)
                && lines.stream()
                                .filter(line -> !line.isBlank())
                                .map(line ->
                                        line.chars().filter(c -> c == separator).count())
                                .distinct()
                                .count()
                        == 1;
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
                            + Words.count(LONGEST_CELL, "character"));
        }
    }

    @Override
    public Row next() {
        CsvRecord record = records.next();
        line = record.getStartingLineNumber();
        List<String> fields = wrapped && record.getFieldCount() == 1 ? split(record.getField(0)) : record.getFields();
        List<Cell> cells = new ArrayList<>(fields.size());
        for (String text : fields) {
            if (text.indexOf('\n') >= 0 || text.indexOf('\r') >= 0) {
                refuseSwallowedRows(text);
            }
            if (separator != ' ' || !text.isEmpty()) {
                cells.add(Cell.untyped(unquoted(text)));
            }
        }
        return new Row(line, cells);
    }

    private List<String> split(String wholeLine) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraCharsAfterClosingQuote(true)
                .ofCsvRecord(wholeLine)
                .stream()
                .findFirst()
                .map(CsvRecord::getFields)
                .orElse(List.of());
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
