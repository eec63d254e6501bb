package org.tagformula.cli.data.internal.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.usermodel.HSSFCell;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.scan.Scan;

/** Reads the cells of an Excel 97-2003 workbook, with the Apache POI that Drools brings for decision tables. */
final class XlsReader {
    private final HSSFWorkbook source;
    private final Workbook workbook;

    private XlsReader(HSSFWorkbook source, Workbook workbook) {
        this.source = source;
        this.workbook = workbook;
    }

    static void read(DataFile file, String work, Scan scan) {
        scan.report.fact("XLS");
        try (POIFSFileSystem container = new POIFSFileSystem(file.path().toFile(), true);
                HSSFWorkbook source = new HSSFWorkbook(container, false)) {
            Workbook workbook = new Workbook(source.getInternalWorkbook().isUsing1904DateWindowing(), scan);
            XlsReader reader = new XlsReader(source, workbook);
            workbook.read(
                    IntStream.range(0, source.getNumberOfSheets())
                            .mapToObj(reader::sheet)
                            .toList(),
                    file.progress,
                    work);
        } catch (DataException e) {
            throw e;
        } catch (EncryptedDocumentException e) {
            throw new DataException(file.name + ": is a workbook with a password. Save it without one");
        } catch (IOException | RuntimeException e) {
            throw new DataException(file.name + ": is damaged, is older than Excel 97 or is no workbook."
                    + " Open it in a spreadsheet, and save it as XLSX or CSV");
        }
    }

    private Workbook.Sheet sheet(int index) {
        HSSFSheet sheet = source.getSheetAt(index);
        return new Workbook.Sheet(
                sheet.getSheetName(),
                source.getSheetVisibility(index) == SheetVisibility.VISIBLE,
                () -> IntStream.rangeClosed(0, sheet.getLastRowNum())
                        .mapToObj(sheet::getRow)
                        .filter(Objects::nonNull)
                        .map(this::row));
    }

    private Row row(HSSFRow row) {
        return new Row(
                row.getRowNum() + 1L,
                IntStream.range(0, row.getLastCellNum())
                        .mapToObj(row::getCell)
                        .map(this::convert)
                        .toList());
    }

    private Cell convert(@Nullable HSSFCell cell) {
        if (cell == null) {
            return Cell.EMPTY;
        }
        return switch (cell.getCellType() == CellType.FORMULA
                ? cell.getCachedFormulaResultType()
                : cell.getCellType()) {
            case NUMERIC -> number(cell.getNumericCellValue(), cell.getCellStyle());
            case STRING -> Cell.untyped(cell.getStringCellValue());
            case BOOLEAN -> Cell.untyped(Boolean.toString(cell.getBooleanCellValue()));
            case ERROR -> Cell.untyped("#N/A");
            default -> Cell.EMPTY;
        };
    }

    private Cell number(double number, CellStyle style) {
        return Double.isFinite(number)
                ? workbook.number(
                        BigDecimal.valueOf(number).stripTrailingZeros(),
                        (int) style.getDataFormat(),
                        style.getDataFormatString())
                : Cell.NULL;
    }
}
