package org.tagformula.cli.data.internal.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.Row;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.scan.Scan;
import org.tagformula.json.internal.text.Numeral;
import org.tagformula.json.internal.text.ValueWords;

/** A table's columns with a sample of its rows, from which each part of a layout claims its own. */
public final class Columns {
    static final int NONE = -1;

    final List<String> names;
    final List<Row> sample;
    final Scan scan;
    private final List<Role> roles;
    private final List<String> keys;
    private final BitSet claimed = new BitSet();

    /** Whether the sample is of JSON records with one set of keys, and so may be a small part of the file. */
    boolean ofRecords;

    /** Columns that are no tags, and count only if they turn out to tell devices apart. */
    final BitSet labels = new BitSet();

    private final BitSet plain = new BitSet();

    Columns(List<String> names, List<Row> sample, Scan scan) {
        this.names = names;
        this.sample = sample;
        this.scan = scan;
        roles = names.stream().map(Headings::role).toList();
        keys = names.stream().map(Headings::key).toList();
    }

    /**
     * Makes the columns of JSON records.
     *
     * @param labels those that come from the objects around a record
     * @param plain those that are values, whatever their keys suggest
     */
    public static Columns ofRecords(List<String> keys, List<Row> sample, BitSet labels, BitSet plain, Scan scan) {
        Columns columns = new Columns(keys, sample, scan);
        columns.ofRecords = true;
        columns.labels.or(labels);
        columns.plain.or(plain);
        columns.claimed.or(labels);
        columns.claimed.or(plain);
        return columns;
    }

    private Columns(Columns whole) {
        names = whole.names;
        sample = whole.sample;
        scan = whole.scan;
        roles = whole.roles;
        keys = whole.keys;
    }

    Role role(int column) {
        return roles.get(column);
    }

    String key(int column) {
        return keys.get(column);
    }

    /** Returns a run of these columns as a table of its own. */
    Columns only(int from, int to) {
        Columns part = new Columns(this);
        part.claimed.or(claimed);
        part.claimed.set(0, from);
        part.claimed.set(to, Math.max(to, names.size()));
        return part;
    }

    boolean isFree(int column) {
        return column >= 0 && column < names.size() && !claimed.get(column);
    }

    IntStream free() {
        return IntStream.range(0, names.size()).filter(column -> !claimed.get(column));
    }

    int claim(int column) {
        if (column != NONE) {
            claimed.set(column);
            labels.clear(column);
            plain.clear(column);
        }
        return column;
    }

    /** Frees the plain columns, once the time, the tag and the devices have been chosen from the others. */
    void releasePlain() {
        claimed.andNot(plain);
    }

    /** Returns the columns that have no part in the layout so far. */
    IntStream spare() {
        return IntStream.concat(free(), labels.stream());
    }

    /** Returns the first free column that passes a test, or {@link #NONE}. */
    int find(IntPredicate test) {
        return free().filter(test).findFirst().orElse(NONE);
    }

    /** Tries the tests in turn, until one finds a column. */
    int findFirst(IntPredicate... tests) {
        return Arrays.stream(tests)
                .mapToInt(this::find)
                .filter(column -> column != NONE)
                .findFirst()
                .orElse(NONE);
    }

    int find(Role role) {
        return find(column -> roles.get(column) == role);
    }

    /** Returns the column that an option gives, or throws. */
    int given(String option, String name) {
        int column = indexOf(names, name);
        if (column == NONE) {
            throw noSuchColumn(scan.file, option, name, names);
        }
        return column;
    }

    /** Finds a column by its name, in any letter case, by the last part of its path or by its number; or returns -1. */
    public static int indexOf(List<String> names, String name) {
        List<String> lower = names.stream().map(Text::lower).toList();
        int number = name.matches("[1-9]\\d{0,5}") ? Integer.parseInt(name) : 0;
        return IntStream.concat(
                        IntStream.of(
                                names.indexOf(name),
                                lower.indexOf(Text.lower(name)),
                                number <= names.size() ? number - 1 : NONE),
                        IntStream.range(0, names.size())
                                .filter(column -> lower.get(column).endsWith("/" + Text.lower(name))))
                .filter(column -> column != NONE)
                .findFirst()
                .orElse(NONE);
    }

    public static DataException noSuchColumn(String file, String option, String name, Collection<String> names) {
        return new DataException(file + ": has no column " + Text.quote(name) + " for " + option + ". Its columns are "
                + Text.list(names));
    }

    /** Counts the sampled cells of a column that hold something and pass a test. */
    private long count(int column, Predicate<String> test) {
        return sample.stream()
                .map(row -> row.text(column))
                .filter(text -> !text.isEmpty() && test.test(text))
                .count();
    }

    boolean any(int column, Predicate<String> test) {
        return count(column, test) > 0;
    }

    boolean mostly(int column, Predicate<String> test) {
        return 2 * count(column, test) > count(column, text -> true);
    }

    boolean holdsWords(int column) {
        return mostly(column, text -> Numeral.parse(text) == null && ValueWords.truth(Text.lower(text)) == null);
    }

    List<String> names(List<Integer> some) {
        return some.stream().map(this::name).toList();
    }

    String name(int column) {
        return names.get(column).isEmpty() ? "column" + (column + 1) : names.get(column);
    }
}
