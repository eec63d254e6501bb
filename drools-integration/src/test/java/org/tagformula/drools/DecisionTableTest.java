package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecisionTableTest {
    private static List<List<String>> table(String verbatim) {
        return List.of(
                List.of("RuleSet", "plant"),
                List.of("Import", "org.tagformula.drools.Formula"),
                List.of("Variables", "java.util.List log"),
                List.of(""),
                List.of("RuleTable Alarms"),
                List.of("CONDITION", "CONDITION", "ACTION"),
                List.of("Formula", "", ""),
                List.of("text == \"$param\", holds", "formula($param)", "log.add(\"$param\");"),
                List.of("stock", "verbatim", "message"),
                List.of(Rig.HOLD, "", "held"),
                List.of("", verbatim, "Süd"));
    }

    private static byte[] save(List<List<String>> rows, String kind) throws IOException {
        if (kind.equals("csv")) {
            return rows.stream()
                    .map(row -> row.stream()
                            .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                            .collect(Collectors.joining(",")))
                    .collect(Collectors.joining("\r\n", "\uFEFF", "\r\n"))
                    .getBytes(StandardCharsets.UTF_8);
        }
        try (XSSFWorkbook workbook = new XSSFWorkbook();
                ByteArrayOutputStream bytes = new ByteArrayOutputStream()) {
            Sheet sheet = workbook.createSheet();
            for (List<String> cells : rows) {
                Row row = sheet.createRow(sheet.getPhysicalNumberOfRows());
                cells.forEach(
                        cell -> row.createCell(row.getPhysicalNumberOfCells()).setCellValue(cell));
            }
            workbook.write(bytes);
            return bytes.toByteArray();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "xlsx"})
    void cellsHoldFormulaeInEitherForm(String kind) throws IOException {
        byte[] file = save(table("max(tagValue(\"x\"), 1) > 20"), kind);
        try (Rig rig = new Rig()
                .start(Rulebase.builder().add("alarms.drl." + kind, file).build())) {
            assertThat(rig.at(0, "x", 11).at(6, "x", 21).log).containsExactly("held", "Süd");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "xlsx"})
    void aBadCellFailsTheBuild(String kind) throws IOException {
        Rulebase.Builder builder =
                Rulebase.builder().add("alarms.drl." + kind, save(table("tagValue(\"x\") = 1"), kind));
        assertThatThrownBy(builder::build)
                .hasMessageContainingAll("alarms.drl." + kind, "tagValue(\"x\") = 1", "write ==");
    }
}
