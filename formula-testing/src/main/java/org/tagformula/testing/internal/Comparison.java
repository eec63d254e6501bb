package org.tagformula.testing.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Intervals;

/** What was expected beside what happened, instant by instant. Order within an instant is free. */
public final class Comparison {
    private static final int MOST_ROWS = 40;
    private static final int ROWS_OF_CONTEXT = 10;
    private static final String NOTHING = "(nothing)";

    private record Row(
            long at, @Nullable String expected, @Nullable String actual) {
        boolean agrees() {
            return expected != null && actual != null;
        }
    }

    private final List<Row> rows = new ArrayList<>();

    private Comparison() {}

    public static <T extends Timed<T>> Comparison of(List<T> expected, List<T> actual) {
        Comparison comparison = new Comparison();
        Map<Long, Deque<T>> unclaimed = new HashMap<>();
        actual.forEach(seen ->
                unclaimed.computeIfAbsent(seen.at(), at -> new ArrayDeque<>()).add(seen));
        expected.stream()
                .sorted(Comparator.comparingInt(wanted -> -wanted.details()))
                .forEach(wanted -> {
                    Deque<T> candidates = unclaimed.getOrDefault(wanted.at(), new ArrayDeque<>());
                    T match = candidates.stream()
                            .filter(wanted::accepts)
                            .findFirst()
                            .orElse(null);
                    if (match != null) {
                        candidates.remove(match);
                    }
                    comparison.rows.add(
                            new Row(wanted.at(), wanted.describe(), match == null ? null : wanted.describe()));
                });
        unclaimed.forEach((at, left) -> left.forEach(seen -> comparison.rows.add(new Row(at, null, seen.describe()))));
        comparison.rows.sort(Comparator.comparingLong(Row::at));
        return comparison;
    }

    public boolean agrees() {
        return rows.stream().allMatch(Row::agrees);
    }

    /** Returns one line for each thing expected. */
    public String expected() {
        return side(Row::expected);
    }

    /** Returns one line for each thing that happened. */
    public String actual() {
        return side(Row::actual);
    }

    private String side(Function<Row, @Nullable String> column) {
        return shown().stream()
                .filter(row -> column.apply(row) != null)
                .map(row -> time(row.at) + ": " + column.apply(row) + "\n")
                .collect(Collectors.joining());
    }

    /** Returns the rows around the first difference. */
    private List<Row> shown() {
        long agreeing = rows.stream().takeWhile(Row::agrees).count();
        int from = rows.size() <= MOST_ROWS ? 0 : (int) Math.max(0, agreeing - ROWS_OF_CONTEXT);
        return rows.subList(from, Math.min(rows.size(), from + MOST_ROWS));
    }

    /** Spells a time as a test file does. */
    public static String time(long at) {
        return Intervals.format(Duration.ofMillis(at));
    }

    /** Returns a table in which each difference is marked with "!". */
    @Override
    public String toString() {
        List<String[]> table = new ArrayList<>();
        table.add(new String[] {"  at", "expected", "actual"});
        List<Row> shown = shown();
        for (int i = 0; i < shown.size(); i++) {
            Row row = shown.get(i);
            String actual = row.actual;
            if (actual == null && i + 1 < shown.size() && isSurplusAt(shown.get(i + 1), row.at)) {
                actual = shown.get(++i).actual;
            }
            table.add(new String[] {
                (row.agrees() ? "  " : "! ") + time(row.at),
                row.expected == null ? NOTHING : row.expected,
                actual == null ? NOTHING : actual
            });
        }
        String layout = "%-" + width(table, 0) + "s  %-" + width(table, 1) + "s  %s";
        int hidden = rows.size() - shown.size();
        return table.stream()
                        .map(cells -> layout.formatted(cells[0], cells[1], cells[2]))
                        .collect(Collectors.joining("\n"))
                + (hidden > 0 ? "\n  (" + hidden + " more rows)" : "");
    }

    private static boolean isSurplusAt(Row row, long at) {
        return row.at == at && row.expected == null;
    }

    private static int width(List<String[]> table, int column) {
        return table.stream().mapToInt(cells -> cells[column].length()).max().orElse(1);
    }
}
