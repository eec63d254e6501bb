package org.tagformula.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.cli.Project;
import org.tagformula.cli.Run;

/** Other people's exports, which are kept outside the project. */
class RealFilesTest {
    private static String path(String name) {
        return Project.shared("real/" + name).toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            batadal_normal_year.csv                    | 2015-01-06T00:00:00Z     | L_T1                          | 2.746997118
            campbell_toa5.dat                          | 2018-04-26T00:00:00Z     | PAR_Den_Avg                   | null
            home_assistant_generator.csv               | 2025-12-14T20:49:45.046Z | sensor.generator_fuel_per_kwh | null
            nab_machine_temperature_system_failure.csv | 2013-12-02T21:20:00Z     | value                         | 74.93588199999998
            skab_other_12.csv                          | 2020-02-08T18:34:51Z     | Volume Flow RateRMS           | 127.383
            skab_other_14.csv                          | 2020-02-08T19:32:19Z     | Voltage                       | 231.541
            thingspeak_water_tank.csv                  | 2024-05-20T13:24:04Z     | status                        | "118,118,118,118,118"
            ysi_korexo_utf16.csv                       | 2016-09-14T22:03:09Z     | Temp °C                       | 23.804
            ysi_korexo_utf16.csv                       | 2016-09-16T19:45:00Z     | Temp °C (2)                   | 30.064
            """)
    void readsWithNoOptions(String file, String time, String tag, String value) {
        Run run = Run.of("readings", path(file), "--format", "jsonl");
        assertThat(run.out().lines())
                .as(run.err())
                .contains("{\"time\":\"%s\",\"tag\":\"%s\",\"value\":%s}".formatted(time, tag, value));
    }

    @Test
    void datesThatReadBothWaysNeedTheOption() {
        String file = path("hobo_us_12h.csv");
        assertThat(Run.of("readings", file).err())
                .contains("ambiguous", "--date-order mdy", "2019-11-05 to 2019-11-08");
        assertThat(Run.of("readings", file, "--date-order", "mdy").out())
                .startsWith("2019-11-05T13:00:00Z")
                .contains("21.855");
    }
}
