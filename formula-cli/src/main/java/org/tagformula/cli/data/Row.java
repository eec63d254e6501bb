package org.tagformula.cli.data;

import java.util.List;

/** A row of a table, or a JSON record's values. */
record Row(long line, List<Cell> cells) {
    Cell cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : Cell.EMPTY;
    }

    String text(int column) {
        return cell(column).text();
    }

    /** Returns the number of cells up to the last that holds something. */
    int width() {
        int width = cells.size();
        while (width > 0 && text(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    List<String> texts() {
        return cells.stream().map(Cell::text).toList();
    }

    List<String> filled() {
        return cells.stream().map(Cell::text).filter(text -> !text.isEmpty()).toList();
    }
}
