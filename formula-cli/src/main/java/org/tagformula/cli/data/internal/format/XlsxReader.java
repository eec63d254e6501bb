package org.tagformula.cli.data.internal.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Report;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.table.TableReader;
import org.tagformula.cli.data.internal.time.Stamp;

/** Streams a workbook's sheets as tables. Cells that are formatted as times are handed on as ISO text. */
final class XlsxReader {
    private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);
    private static final LocalDate DAY_ZERO_ON_OLD_MACS = LocalDate.of(1904, 1, 1);
    private static final Pattern FORMAT_LITERALS =
            Pattern.compile("\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|(?i:general)");
    private static final int LAST_DAY = 2_958_465;

    /** In days. A smaller time is a time of day, 24:00 or a count of running hours, and no date in the early 1900s. */
    private static final int LONGEST_DURATION = 3650;

    private final Map<String, Boolean> timeFormats = new HashMap<>();
    private final LocalDate dayZero;
    private final Report report;

    private XlsxReader(ReadableWorkbook workbook, Report report) {
        this.report = report;
        dayZero = workbook.isDate1904() ? DAY_ZERO_ON_OLD_MACS : DAY_ZERO;
    }

    static void read(DataFile file, String work, Scan scan) {
        scan.report.fact("XLSX");
        scan.omitsEmptyCells = true;
        try (ReadableWorkbook workbook = new ReadableWorkbook(file.path().toFile(), new ReadingOptions(true, true))) {
            XlsxReader reader = new XlsxReader(workbook, scan.report);
            boolean found = false;
            DataException obstacle = null;
            for (Sheet sheet : chosen(workbook.getSheets().toList(), scan)) {
                scan.sheet = sheet.getName();
                try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
                    Iterator<Row> table = rows.map(row -> {
                                file.progress.update(work + " " + Text.quote(sheet.getName()), row.getRowNum(), 0);
                                return new Row(
                                        row.getRowNum(),
                                        row.stream().map(reader::convert).toList());
                            })
                            .iterator();
                    TableReader tables = new TableReader(table, scan);
                    boolean read = tables.read();
                    obstacle = read ? obstacle : tables.noTable();
                    scan.report.note((read ? "read the sheet " : "found no readings on the sheet ")
                            + Text.quote(sheet.getName()));
                    found |= read;
                }
            }
            if (!found && obstacle != null) {
                throw obstacle;
            }
        } catch (DataException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new DataException(file.name + ": is damaged, or is no XLSX workbook: " + e.getMessage());
        }
    }

    private static List<Sheet> chosen(List<Sheet> sheets, Scan scan) {
        String wanted = scan.options.sheet;
        List<Sheet> chosen = new ArrayList<>();
        for (Sheet sheet : sheets) {
            if (wanted == null
                    ? sheet.getVisibility() == SheetVisibility.VISIBLE
                    : sheet.getName().equalsIgnoreCase(wanted)) {
                chosen.add(sheet);
            } else if (wanted == null) {
                scan.report.note("left out the hidden sheet " + Text.quote(sheet.getName()) + " (--sheet)");
            }
        }
        if (chosen.isEmpty()) {
            throw new DataException(scan.file + ": has no such sheet. Give --sheet one of "
                    + Text.list(sheets.stream().map(Sheet::getName).toList()));
        }
        return chosen;
    }

    private Cell convert(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
        if (cell == null) {
            return Cell.EMPTY;
        }
        if (cell.getType() == CellType.ERROR) {
            return Cell.untyped("#N/A");
        }
        Object value = cell.getValue();
        if (value == null && cell.getType() == CellType.FORMULA) {
            report.count(
                    cell.getAddress().getRow() + 1L,
                    "warning: skipped",
                    "cell",
                    "whose formula has no saved result (open and save the workbook)");
        }
        if (!(value instanceof BigDecimal number)) {
            return value == null ? Cell.EMPTY : Cell.untyped(value.toString());
        }
        double days = number.doubleValue();
        if (days < 0 || days > LAST_DAY || !isTime(cell.getDataFormatId(), cell.getDataFormatString())) {
            return new Cell(number.toPlainString(), Cell.Kind.NUMBER);
        }
        long millis = Math.round(days * Stamp.DAY);
        Duration time = Duration.ofMillis(millis);
        return Cell.untyped(
                days < LONGEST_DURATION
                        ? String.format(
                                        Locale.ROOT,
                                        "%02d:%02d:%02d",
                                        time.toHours(),
                                        time.toMinutesPart(),
                                        time.toSecondsPart())
                                + (time.toMillisPart() == 0
                                        ? ""
                                        : String.format(Locale.ROOT, ".%03d", time.toMillisPart()))
                        : dayZero.atStartOfDay().plus(time).toString());
    }

    private boolean isTime(@Nullable Integer id, @Nullable String format) {
        if (id != null
                && ((id >= 14 && id <= 22)
                        || (id >= 27 && id <= 36)
                        || (id >= 45 && id <= 47)
                        || (id >= 50 && id <= 58))) {
            return true;
        }
        return format != null
                && timeFormats.computeIfAbsent(
                        format,
                        code -> FORMAT_LITERALS.matcher(code).replaceAll("").matches("(?is).*[dyhs].*"));
    }
}
