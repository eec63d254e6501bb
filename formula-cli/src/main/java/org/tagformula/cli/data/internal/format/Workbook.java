package org.tagformula.cli.data.internal.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.Progress;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.cli.data.internal.table.TableReader;
import org.tagformula.cli.data.internal.time.Stamp;

/** Reads a workbook's sheets as tables, whatever its format. Numbers that are formatted as times become ISO text. */
final class Workbook {
    private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);
    private static final LocalDate DAY_ZERO_ON_OLD_MACS = LocalDate.of(1904, 1, 1);
    private static final Pattern FORMAT_LITERALS =
            Pattern.compile("\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|(?i:general)");
    private static final int LAST_DAY = 2_958_465;

    /** In days. A smaller time is a time of day, 24:00 or a count of running hours, and no date in the early 1900s. */
    private static final int LONGEST_DURATION = 3650;

    private final Map<String, Boolean> timeFormats = new HashMap<>();
    private final LocalDate dayZero;
    private final Scan scan;

    record Sheet(String name, boolean visible, Rows rows) {}

    interface Rows {
        Stream<Row> open() throws IOException;
    }

    Workbook(boolean countsFrom1904, Scan scan) {
        this.scan = scan;
        dayZero = countsFrom1904 ? DAY_ZERO_ON_OLD_MACS : DAY_ZERO;
    }

    void read(List<Sheet> sheets, Progress progress, String work) throws IOException {
        scan.omitsEmptyCells = true;
        boolean found = false;
        DataException obstacle = null;
        for (Sheet sheet : chosen(sheets)) {
            scan.sheet = sheet.name;
            String name = Text.quote(sheet.name);
            try (Stream<Row> rows = sheet.rows.open()) {
                TableReader tables = new TableReader(
                        rows.peek(row -> progress.update(work + " " + name, row.line(), 0))
                                .iterator(),
                        scan);
                boolean read = tables.read();
                obstacle = read ? obstacle : tables.noTable();
                scan.report.note((read ? "read the sheet " : "found no readings on the sheet ") + name);
                found |= read;
            }
        }
        if (!found && obstacle != null) {
            throw obstacle;
        }
    }

    private List<Sheet> chosen(List<Sheet> sheets) {
        String wanted = scan.options.sheet;
        List<Sheet> chosen = new ArrayList<>();
        for (Sheet sheet : sheets) {
            if (wanted == null ? sheet.visible : sheet.name.equalsIgnoreCase(wanted)) {
                chosen.add(sheet);
            } else if (wanted == null) {
                scan.report.note("left out the hidden sheet " + Text.quote(sheet.name) + " (--sheet)");
            }
        }
        if (chosen.isEmpty()) {
            throw new DataException(scan.file + ": has no such sheet. Give --sheet one of "
                    + Text.list(sheets.stream().map(Sheet::name).toList()));
        }
        return chosen;
    }

    Cell number(BigDecimal number, @Nullable Integer formatId, @Nullable String format) {
        double days = number.doubleValue();
        if (days < 0 || days > LAST_DAY || !isTime(formatId, format)) {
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
