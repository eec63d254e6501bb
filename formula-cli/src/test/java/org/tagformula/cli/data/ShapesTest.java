package org.tagformula.cli.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.hssf.usermodel.HSSFFormulaEvaluator;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.poifs.crypt.EncryptionInfo;
import org.apache.poi.poifs.crypt.EncryptionMode;
import org.apache.poi.poifs.crypt.Encryptor;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.usermodel.CellStyle;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tagformula.cli.Run;

/** The same six readings, as different tools export and save them. */
class ShapesTest {
    private static final Path RESOURCES = Path.of(System.getProperty("project.root"), "formula-cli/src/test/resources");

    static Stream<Path> shapes() throws IOException {
        return Files.list(RESOURCES.resolve("shapes")).sorted();
    }

    private static void assertSixReadings(byte[] file) throws IOException {
        Run run = Run.withInput(file, "readings", "-", "--format", "jsonl");
        assertThat(run.out()).as(run.err()).isEqualTo(Files.readString(RESOURCES.resolve("shapes.expected.jsonl")));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void readsInEveryEncodingAndLineEnd(Path shape) throws IOException {
        assertSixReadings(Files.readAllBytes(shape));
        String text = Files.readString(shape, StandardCharsets.ISO_8859_1);
        assertSixReadings(("\uFEFF" + text).getBytes(StandardCharsets.UTF_8));
        assertSixReadings(("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE));
        assertSixReadings(text.getBytes(StandardCharsets.UTF_16BE));
        assertSixReadings(text.replaceAll("\\R", "\r").getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void readsCompressedFilesAndRefusesOneCutShort() throws IOException {
        byte[] plain = Files.readAllBytes(RESOURCES.resolve("shapes/wide.csv"));
        ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzip)) {
            out.write(plain);
        }
        assertSixReadings(gzip.toByteArray());
        assertThat(Run.withInput(Arrays.copyOf(gzip.toByteArray(), 40), "readings", "-")
                        .err())
                .contains("cut short");

        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(zip)) {
            out.putNextEntry(new ZipEntry("export.csv"));
            out.write(plain);
        }
        assertSixReadings(zip.toByteArray());
    }

    @Test
    void readsAWorkbookPastItsCoverSheet() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(file, "test", "1.0")) {
            workbook.newWorksheet("Cover").value(0, 0, "Monthly report");
            Worksheet sheet = workbook.newWorksheet("Data");
            sheet.value(0, 0, "Pump station");
            List<String> headings = List.of("Date", "Time", "flow", "level");
            IntStream.range(0, 4).forEach(column -> sheet.value(2, column, headings.get(column)));
            int[] minutes = {600, 605, 790};
            for (int i = 0; i < 3; i++) {
                sheet.value(3 + i, 0, LocalDate.of(2026, 3, 14));
                sheet.style(3 + i, 0).format("dd/mm/yy").set();
                sheet.value(3 + i, 1, minutes[i] / 1440.0);
                sheet.style(3 + i, 1).format("h:mm").set();
                sheet.value(3 + i, 3, new double[] {3, 3.25, 4}[i]);
                sheet.style(3 + i, 3).format("0.0 \"days\"").set();
            }
            sheet.value(3, 2, 12.5);
            sheet.value(4, 2, "#N/A");
            sheet.value(5, 2, 1234.5);
        }
        assertSixReadings(file.toByteArray());
        assertThat(Run.withInput(file.toByteArray(), "readings", "-", "--sheet", "x")
                        .err())
                .contains("\"Cover\", \"Data\"");
    }

    @Test
    void readsAnOldWorkbookButNotItsHiddenSheet() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (HSSFWorkbook workbook = new HSSFWorkbook()) {
            CellStyle time = workbook.createCellStyle();
            time.setDataFormat(workbook.createDataFormat().getFormat("dd/mm/yy hh:mm"));
            HSSFSheet sheet = workbook.createSheet("Data");
            HSSFRow header = sheet.createRow(1);
            List<String> headings = List.of("Time", "flow", "level");
            IntStream.range(0, 3).forEach(column -> header.createCell(column).setCellValue(headings.get(column)));
            int[] minutes = {600, 605, 790};
            for (int i = 0; i < 3; i++) {
                HSSFRow row = sheet.createRow(2 + i);
                row.createCell(0)
                        .setCellValue(LocalDate.of(2026, 3, 14).atStartOfDay().plusMinutes(minutes[i]));
                row.getCell(0).setCellStyle(time);
                row.createCell(1)
                        .setCellFormula(List.of("25/2", "NA()", "1234.5").get(i));
                row.createCell(2).setCellValue(new double[] {3, 3.25, 4}[i]);
            }
            HSSFFormulaEvaluator.evaluateAllFormulaCells(workbook);
            workbook.cloneSheet(0).getRow(2).getCell(2).setCellValue(99);
            workbook.setSheetHidden(1, true);
            workbook.write(file);
        }
        assertSixReadings(file.toByteArray());
        Run cutShort = Run.withInput(Arrays.copyOf(file.toByteArray(), 1000), "readings", "-");
        assertThat(cutShort.err()).contains("is damaged", "save it as XLSX or CSV");
    }

    @Test
    void aWorkbookWithAPasswordIsNamed() throws IOException, GeneralSecurityException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (POIFSFileSystem container = new POIFSFileSystem()) {
            Encryptor encryptor = new EncryptionInfo(EncryptionMode.standard).getEncryptor();
            encryptor.confirmPassword("secret");
            try (OutputStream content = encryptor.getDataStream(container)) {
                content.write(new byte[16]);
            }
            container.writeFilesystem(file);
        }
        assertThat(Run.withInput(file.toByteArray(), "readings", "-").err()).contains("with a password");
    }

    @Test
    void parquetIsNamedButAHeadingLikeItsMarkIsRead() {
        byte[] parquet = {'P', 'A', 'R', '1', 0x15, 4, 0x15, 0x20, 0, 0, 'P', 'A', 'R', '1'};
        assertThat(Run.withInput(parquet, "readings", "-").err()).contains("is a Parquet file", "duckdb");
        byte[] text = "PAR1,time\n5,2026-03-14\n".getBytes(StandardCharsets.UTF_8);
        assertThat(Run.withInput(text, "readings", "-").out()).contains("PAR1  5");
    }

    @Test
    void sheetsOfOnePeriodMayBeDevices() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(file, "test", "1.0")) {
            for (int pump = 1; pump <= 2; pump++) {
                Worksheet sheet = workbook.newWorksheet("P" + pump);
                List<String> headings = List.of("Date", "Time", "flow", "double");
                IntStream.range(0, 4).forEach(column -> sheet.value(0, column, headings.get(column)));
                for (int row = 1; row <= 2; row++) {
                    sheet.value(row, 0, "2026-03-14");
                    sheet.value(row, 1, (18 + pump + 2 * row) / 24.0);
                    sheet.style(row, 1).format("[h]:mm").set();
                    sheet.value(row, 2, pump);
                }
                sheet.formula(1, 3, "C2*2");
            }
        }
        assertThat(Run.withInput(file.toByteArray(), "readings", "-").err())
                .contains("several files or sheets give \"flow\"", "2 cells whose formula has no saved result");
        assertThat(Run.withInput(file.toByteArray(), "readings", "-", "--sheet-prefix")
                        .out()
                        .lines())
                .containsExactly(
                        "2026-03-14T21:00:00Z  P1/flow  1",
                        "2026-03-14T22:00:00Z  P2/flow  2",
                        "2026-03-14T23:00:00Z  P1/flow  1",
                        "2026-03-15T00:00:00Z  P2/flow  2");
    }

    @Test
    void anotherCodePageMustBeNamed() {
        byte[] file = "time,расход\n2026-03-14,1\n".getBytes(Charset.forName("windows-1251"));
        assertThat(Run.withInput(file, "readings", "-").err()).contains("Name it with --encoding");
        assertThat(Run.withInput(file, "readings", "-", "--encoding", "cp1251").out())
                .contains("расход");
        byte[] western = "time,Größe €\n2026-03-14,1\n".getBytes(Charset.forName("windows-1252"));
        assertThat(Run.withInput(western, "readings", "-").out()).contains("Größe €");
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void damageNeverCrashes(Path shape) throws IOException {
        Random random = new Random(1);
        byte[] marks = "\n\",;:.-+ 09eT{}[]#\0".getBytes(StandardCharsets.UTF_8);
        for (int i = 0; i < 60; i++) {
            byte[] file = Files.readAllBytes(shape);
            for (int hits = random.nextInt(4); hits >= 0; hits--) {
                file[random.nextInt(file.length)] = marks[random.nextInt(marks.length)];
            }
            Throwable failure = catchThrowable(() -> Readings.open(
                            List.of("-"),
                            new DataOptions(),
                            tag -> null,
                            new ByteArrayInputStream(file),
                            Progress.none())
                    .close());
            if (failure != null) {
                assertThat(failure).as(new String(file, StandardCharsets.UTF_8)).isInstanceOf(DataException.class);
            }
        }
    }
}
