package org.tagformula.cli.internal.tune;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.Moment;
import org.tagformula.cli.data.Progress;
import org.tagformula.cli.data.Readings;
import org.tagformula.cli.internal.CommandFailure;
import picocli.CommandLine;

/** Reads times as the data's reader does, by handing it a table that has a reading at each. */
final class WrittenTimes {
    private static final Pattern PLACE = Pattern.compile("^standard input(?::(\\d+))?|(?<=\\bline )(\\d+)");

    record Written(long line, String text) {}

    private WrittenTimes() {}

    /**
     * Returns the instant of each text that is a time.
     *
     * @param heading may state the zone or the order of dates
     * @param options the data's options that hold for these too
     */
    static Map<Written, Long> read(Path file, String heading, List<Written> times, List<String> options) {
        StringBuilder table = new StringBuilder(heading.isEmpty() ? "time" : heading).append("\ttag\tvalue\n");
        for (int i = 0; i < times.size(); i++) {
            table.append(times.get(i).text.replace('"', ' '))
                    .append("\tt")
                    .append(i)
                    .append("\t1\n");
        }
        List<String> arguments = new ArrayList<>(options);
        arguments.addAll(List.of("--input-format=csv", "--separator=tab", "--header-line=1", "--layout=long"));
        arguments.addAll(List.of("--time-column=1", "--tag-column=2", "--value-column=3"));
        DataOptions layout = new DataOptions();
        new CommandLine(layout).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(arguments.toArray(String[]::new));
        Map<Written, Long> instants = new HashMap<>();
        try (Readings readings = Readings.open(
                List.of("-"),
                layout,
                tag -> null,
                new ByteArrayInputStream(table.toString().getBytes(StandardCharsets.UTF_8)),
                Progress.none())) {
            for (Moment moment : readings) {
                moment.values()
                        .keySet()
                        .forEach(tag -> instants.put(times.get(Integer.parseInt(tag.substring(1))), moment.time()));
            }
        } catch (DataException e) {
            if (String.valueOf(e.getMessage()).contains("no readings")) {
                return Map.of();
            }
            throw new CommandFailure(
                    CommandFailure.UNUSABLE,
                    PLACE.matcher(String.valueOf(e.getMessage()))
                            .replaceAll(place -> Matcher.quoteReplacement(
                                    place.group(2) != null
                                            ? lineOf(place.group(2), times)
                                            : file
                                                    + (place.group(1) == null
                                                            ? ""
                                                            : ":" + lineOf(place.group(1), times)))));
        }
        return instants;
    }

    private static String lineOf(String lineOfTable, List<Written> times) {
        return String.valueOf(times.get(Math.max(0, Integer.parseInt(lineOfTable) - 2)).line);
    }
}
