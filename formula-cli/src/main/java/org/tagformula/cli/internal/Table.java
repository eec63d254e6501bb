package org.tagformula.cli.internal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Rows of text in aligned columns. */
public final class Table {
    private static final int WIDEST_CELL = 60;

    private final List<List<String>> rows = new ArrayList<>();
    private final int textColumns;

    /** The first columns are text and align left, the figures after them align right, and the last is free text. */
    public Table(int textColumns) {
        this.textColumns = textColumns;
    }

    public Table add(List<?> cells) {
        rows.add(cells.stream().map(cell -> Words.plain(cell.toString())).toList());
        return this;
    }

    /** Prints it after an empty line, unless it is only a heading. */
    public void print(PrintWriter out) {
        if (rows.size() < 2) {
            return;
        }
        int last = rows.get(0).size() - 1;
        int[] widths = IntStream.range(0, last)
                .map(column -> rows.stream()
                        .mapToInt(row -> Math.min(WIDEST_CELL, row.get(column).length()))
                        .max()
                        .orElse(1))
                .toArray();
        out.print("\n");
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < last; column++) {
                String cell = row.get(column);
                String padding = " ".repeat(Math.max(0, widths[column] - cell.length()));
                line.add(column < textColumns ? cell + padding : padding + cell);
            }
            out.print(line.add(row.get(last)).toString().stripTrailing() + "\n");
        }
    }
}
