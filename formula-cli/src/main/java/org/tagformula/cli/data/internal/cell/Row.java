package org.tagformula.cli.data.internal.cell;

import java.util.List;

/** A row of a table, or a JSON record's values. */
public record Row(long line, List<Cell> cells) {
    public Cell cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : Cell.EMPTY;
    }

    public String text(int column) {
        return cell(column).text();
    }

    /** Returns the number of cells up to the last that holds something. */
    public int width() {
        int width = cells.size();
        while (width > 0 && text(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    public List<String> texts() {
        return cells.stream().map(Cell::text).toList();
    }

    public List<String> filled() {
        return cells.stream().map(Cell::text).filter(text -> !text.isEmpty()).toList();
    }
}
