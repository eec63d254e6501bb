package org.tagformula.cli.data.internal.format;

import java.io.IOException;
import java.math.BigDecimal;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.Report;
import org.tagformula.cli.data.internal.scan.Scan;

/** Streams the cells of an XLSX workbook. */
final class XlsxReader {
    private final Workbook workbook;
    private final Report report;

    private XlsxReader(Workbook workbook, Report report) {
        this.workbook = workbook;
        this.report = report;
    }

    static void read(DataFile file, String work, Scan scan) {
        scan.report.fact("XLSX");
        try (ReadableWorkbook source = new ReadableWorkbook(file.path().toFile(), new ReadingOptions(true, true))) {
            Workbook workbook = new Workbook(source.isDate1904(), scan);
            XlsxReader reader = new XlsxReader(workbook, scan.report);
            workbook.read(source.getSheets().map(reader::sheet).toList(), file.progress, work);
        } catch (DataException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new DataException(file.name + ": is damaged, or is no XLSX workbook: " + e.getMessage());
        }
    }

    private Workbook.Sheet sheet(Sheet sheet) {
        return new Workbook.Sheet(
                sheet.getName(),
                sheet.getVisibility() == SheetVisibility.VISIBLE,
                () -> sheet.openStream()
                        .map(row -> new Row(
                                row.getRowNum(), row.stream().map(this::convert).toList())));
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
        if (value instanceof BigDecimal number) {
            return workbook.number(number, cell.getDataFormatId(), cell.getDataFormatString());
        }
        return value == null ? Cell.EMPTY : Cell.untyped(value.toString());
    }
}
