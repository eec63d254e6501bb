package org.tagformula.cli.data.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.json.internal.text.Numeral;

/** Finds names in the rows between a header that only numbers its columns and the first readings. */
final class LowerHeader {
    private static final Pattern NAMES = Pattern.compile(
            ".*name|tag|property|parameter|quantity|variable|signal|measurement|label|alias|messgröße|bezeichnung");
    private static final Pattern DESCRIPTIONS = Pattern.compile("description|beschreibung|location");
    private static final Pattern NUMBERED =
            Pattern.compile("(?i)(?:ch|channel|kanal|col|column|value|no|sn|s/n)[ ._#-]*\\d+");
    private static final Pattern UNIT = Pattern.compile(
            "(?i).{1,3}|.*[°%µ³²].*|.{1,4}/.{1,3}|[(\\[].*[)\\]]|deg ?[cf]?|[mk]?(?:bar|psi|var|va)[agh]?"
                    + "|(?:volt|amp|ampere|watt)s?|celsius|fahrenheit|kelvin|percent|average|mean|(?:min|max)imum");

    private final List<Row> rows;
    private final int[] values;

    /** Takes the rows under the header, and the columns that hold values. */
    LowerHeader(List<Row> rows, int[] values) {
        this.rows = rows;
        this.values = values;
    }

    /** Replaces headings that name nothing, and returns the row that gave better ones, or null. */
    @Nullable
    Row rename(List<String> names) {
        List<String> headings = Arrays.stream(values).mapToObj(names::get).toList();
        boolean nameless = headings.stream().allMatch(name -> name.matches("#?\\d*"))
                || (headings.size() > 1 && Set.copyOf(headings).size() == 1);
        if (values.length == 0 || !(nameless || headings.stream().allMatch(NUMBERED.asMatchPredicate()))) {
            return null;
        }
        // "CH1" is a usable name, so only a row that says it holds names replaces it.
        Row best = rows.stream()
                .filter(row -> rank(row) >= (nameless ? 1 : 3))
                .max(Comparator.comparingInt(this::rank)
                        .thenComparingInt(row -> Set.copyOf(cells(row)).size())
                        .thenComparingLong(Row::line))
                .orElse(null);
        if (best != null) {
            List<String> found = toldApart(cells(best), headings);
            IntStream.range(0, values.length).forEach(i -> names.set(values[i], found.get(i)));
        }
        return best;
    }

    /** Returns how surely a row holds names, by what it calls itself and else by its cells; 0 if it does not. */
    private int rank(Row row) {
        List<String> cells = cells(row);
        String label = row.texts().stream()
                .limit(values[0])
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        if (cells.stream().anyMatch(cell -> cell.isEmpty() || Numeral.parse(cell) != null)
                || Headings.role(label) == Role.UNIT) {
            return 0;
        }
        String key = Headings.key(label);
        if (NAMES.matcher(key).matches()) {
            return 3;
        }
        if (DESCRIPTIONS.matcher(key).matches()) {
            return 2;
        }
        return Set.copyOf(cells).size() == cells.size() && !areUnits(cells) ? 1 : 0;
    }

    static boolean areUnits(List<String> cells) {
        return 2 * cells.stream().filter(UNIT.asMatchPredicate()).count() > cells.size();
    }

    /** Where names recur, puts before them the lowest row that makes each unique, or else the headings. */
    private List<String> toldApart(List<String> names, List<String> headings) {
        List<List<String>> choices = new ArrayList<>(List.of(joined(headings, names)));
        rows.stream()
                .map(this::cells)
                .filter(cells -> !cells.contains(""))
                .forEach(cells -> choices.add(0, joined(cells, names)));
        choices.add(0, names);
        return choices.stream()
                .filter(choice -> Set.copyOf(choice).size() == names.size())
                .findFirst()
                .orElse(names);
    }

    private static List<String> joined(List<String> groups, List<String> names) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> groups.get(i) + "/" + names.get(i))
                .toList();
    }

    private List<String> cells(Row row) {
        return Arrays.stream(values).mapToObj(row::text).toList();
    }
}
