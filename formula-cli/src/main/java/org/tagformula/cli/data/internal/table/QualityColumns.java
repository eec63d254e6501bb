package org.tagformula.cli.data.internal.table;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Quality;
import org.tagformula.cli.data.internal.scan.Scan;

/** Finds the columns of quality flags: one for the whole row, or one beside each value. */
final class QualityColumns {
    private static final int NONE = Columns.NONE;
    private static final Pattern OF_COLUMN = Pattern.compile(
            "(?i)(.*?)[ _./:-]*\\(?(quality|qualitycode|qualität|statuscode|status|flag|valid|validity|qc|q)\\)?");

    private final Columns columns;
    private final Scan scan;

    QualityColumns(Columns columns) {
        this.columns = columns;
        scan = columns.scan;
    }

    /** Claims the column that flags a whole row, if there is one. */
    int claimShared(boolean isLong) {
        String given = scan.options.qualityColumn;
        if ("none".equals(given)) {
            return NONE;
        }
        // Wonderware has codes of its own under "Quality", and the standard's beside them.
        int column = given != null
                ? columns.given("--quality-column", given)
                : columns.findFirst(
                        this::holdsBracedStatus,
                        each -> columns.key(each).equals("opcquality") && flagsRow(each, isLong),
                        each -> columns.role(each) != Role.STATUS && flagsRow(each, isLong),
                        each -> flagsRow(each, isLong));
        if (column != NONE) {
            scan.report.fact("quality in " + Text.quote(columns.name(column)));
            return columns.claim(column);
        }
        int doubtful = columns.find(each -> (columns.role(each) == Role.STATUS || columns.role(each) == Role.QUALITY)
                && columns.any(each, text -> text.matches("(?i)(good|bad).*")));
        if (doubtful != NONE) {
            scan.report.note(Text.quote(columns.name(doubtful))
                    + " is read as a tag, not as the row's quality (--quality-column)");
        }
        return NONE;
    }

    /** In a wide table, "quality" may as well be a measurement and "status" a state, so the cells must agree. */
    boolean flagsRow(int column, boolean isLong) {
        boolean valued = isLong || columns.find(Role.VALUE) != NONE;
        boolean single = isLong
                || (valued
                        && columns.free().filter(each -> !describesValue(each)).count() == 2);
        return holdsBracedStatus(column)
                || switch (columns.role(column)) {
                    case QUALITY -> isLong || (!columns.key(column).equals("q") && (single || holdsFlags(column)));
                    case VALIDITY ->
                        single
                                || columns.key(column).equals("validity")
                                || (valued && columns.mostly(column, Quality::isWord));
                    case STATUS ->
                        (single && columns.mostly(column, Quality::isWord))
                                || (isLong && columns.mostly(column, text -> text.matches("-?\\d+")));
                    default -> false;
                };
    }

    private boolean describesValue(int column) {
        return columns.role(column) == Role.UNIT || columns.key(column).equals("trendflags");
    }

    /** No state of a machine is written so, and so it flags a row of any width. */
    private boolean holdsBracedStatus(int column) {
        return columns.key(column).matches("(status|quality)(tag|flags?)?")
                && columns.mostly(column, Quality::isBraced);
    }

    private boolean holdsFlags(int column) {
        return columns.mostly(column, Quality::isBraced)
                || (columns.any(column, text -> text.matches("(?i)(good|bad).*|192"))
                        && !columns.any(column, text -> !Quality.isWord(text) && !Quality.isUsualClassicCode(text)));
    }

    /** Claims the columns that each flag one other, and returns them by the column that they flag. */
    Map<Integer, Integer> claimOfEachColumn() {
        Map<Integer, Integer> flags = new HashMap<>();
        if (scan.options.qualityColumn != null) {
            return flags;
        }
        for (int column : columns.free().toArray()) {
            Matcher name = OF_COLUMN.matcher(columns.names.get(column));
            if (name.matches()
                    && (holdsFlags(column)
                            || (Text.lower(name.group(2)).startsWith("qual")
                                    && columns.any(column, Quality::isWord)))) {
                int flagged = name.group(1).isEmpty() ? neighbour(column) : namesake(name.group(1));
                if (flagged != NONE) {
                    flags.put(flagged, columns.claim(column));
                    scan.report.fact("quality flags beside the values");
                }
            }
        }
        return flags;
    }

    /** A bare heading that recurs belongs to the column on its left. */
    private int neighbour(int column) {
        return Collections.frequency(columns.names, columns.names.get(column)) > 1 && columns.isFree(column - 1)
                ? column - 1
                : NONE;
    }

    /** Finds "flow", "flow (l/s)" or "flow.Value" for "flow". */
    private int namesake(String stem) {
        String key = Headings.key(stem);
        return columns.findFirst(
                column -> columns.names.get(column).equals(stem),
                column -> columns.key(column).equals(key + "value"),
                column -> columns.key(column).equals(key)
                        && !OF_COLUMN.matcher(columns.names.get(column)).matches());
    }
}
