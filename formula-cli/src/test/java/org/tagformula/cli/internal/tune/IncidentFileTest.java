package org.tagformula.cli.internal.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.cli.Run;

class IncidentFileTest {
    private static final String ONE = "1 incident from 2026-03-14T22:00:00Z to 2026-03-15T01:30:00Z";

    @TempDir
    Path folder;

    private Run tune(String incidents, String... options) {
        String data = write(folder, "d.csv", "time,x\n2026-03-01T00:00Z,0\n2026-05-01T00:00Z,1\n");
        return Run.of(Stream.concat(
                        Stream.of(
                                "tune", "-e", "tagValue('x') > 0", data, "--threshold", "0", "--incidents", incidents),
                        Stream.of(options))
                .toArray(String[]::new));
    }

    private String file(String text) {
        return write(folder, "i.csv", text.replace("¶", "\r\n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-14 22:00,2026-03-15 01:30",
                "\uFEFFClosed,End,Start,id¶2026-04-01,2026-03-15T02:30+01:00,2026-03-14T22:00Z,7¶¶,,,¶",
                "Störungen vom 01.03.2026¶¶Von;Bis;Grund¶14.03.2026 22:00;15.03.2026 01:30;Lager, heiß, laut",
                "Start Date\tStart Time\tEnd Date\tEnd Time¶3/14/2026\t10:00 PM\t3/15/2026\t1:30 AM",
                "start,time,end,time¶2026-03-14,22:00,2026-03-15,01:30",
                "date,from,to¶2026-03-14,22:00,01:30",
                "start,end¶2026-03-14T23:00+01:00,02:30",
                "start,end¶3/14/2026 11:00 PM CET,2:30 AM",
                "Reported from,Assigned to,Down,Up¶Ann,Bob,2026-03-14 22:00,2026-03-15 01:30",
                "what,a,b¶leak,1773525600,1773538200",
                "\"Start (GMT+01:00)\",End¶2026-03-14 23:00,2026-03-15 02:30",
                "| start | end |¶|---|---|¶| 14 Mar 2026 22:00 | 15 Mar 2026 01:30 |",
                "[{\"endTime\": \"2026-03-15T01:30Z\", \"startTime\": \"2026-03-14T22:00Z\"}]",
                "{\"machine\": [[\"2026-03-14 22:00:00.000000\", \"2026-03-15 01:30:00.000000\"]]}"
            })
    void isReadAsPeopleSaveIt(String text) {
        assertThat(tune(file(text)).err()).contains(ONE).doesNotContain("warning");
    }

    @Test
    void aWorkbookIsRead() throws IOException {
        Path file = folder.resolve("i.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook workbook = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Failures");
            sheet.value(0, 0, "Start");
            sheet.value(0, 1, "End");
            sheet.value(1, 0, LocalDateTime.parse("2026-03-14T22:00"));
            sheet.value(1, 1, LocalDateTime.parse("2026-03-15T01:30"));
        }
        assertThat(tune(file.toString()).err()).contains(ONE);
    }

    @Test
    void theZoneAndTheDateOrderAreThoseOfTheDataAndADateAloneIsAWholeDay() {
        String file = file("start,end¶03/04/2026,04/04/2026");
        assertThat(tune(file).err()).contains("i.csv:2: the date \"03/04/2026\" is ambiguous", "--date-order dmy");
        assertThat(tune(file, "--date-order", "dmy", "--zone", "Europe/Berlin").err())
                .contains("from 2026-04-03T00:00:00+02:00 to 2026-04-04T23:59:59.999+02:00");
    }

    @Test
    void whatIsLeftOutIsNamed() {
        String row = "2026-03-14 22:00,2026-03-15 01:30¶";
        assertThat(tune(file("start,end¶" + row + row + "2020-01-01,2020-01-02¶checked by Ann"))
                        .err())
                .contains(
                        ONE,
                        "i.csv:3: left out a repeated",
                        "i.csv:4: left out the incident of 2020",
                        "i.csv:5: skipped");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                | i.csv: found no columns
            start,end                                         | i.csv: has no incident
            2026-03-14,2026-03-15,2026-03-16                  | head them start and end
            start,end¶2026-03-14 22:00,                       | i.csv:2: the end is missing
            start,end¶2026-03-14 22:00,ongoing                | i.csv:2: the end "ongoing" is no date
            start,end¶2026-03-14 25:00,2026-03-15 01:00       | i.csv:2: the start "2026-03-14 25:00" is no date
            start,end¶22:00,23:00                             | i.csv:2: the start "22:00" is no date
            start,end¶2026-03-14 22:00,2026-03-14 21:00       | i.csv:2: the end, 2026-03-14T21:00:00Z, is before
            start,end¶2020-03-14,2020-03-15                   | no incident lies in the history
            start,end¶¶14/3/2026,14/3/2026¶3/15/2026,3/15/2026 | on line 4 is month-first
            [{"start":                                        | cannot be read as CSV, JSON or XLSX
            """)
    void aFaultIsNamedWithItsPlace(String text, String message) {
        Run run = tune(file(text));
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(message).doesNotContain("Exception", "standard input");
    }
}
