package org.tagformula.cli.data.internal.scan;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.cell.Cell;
import org.tagformula.cli.data.internal.cell.States;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.ValueType;
import org.tagformula.json.internal.text.DecimalMark;
import org.tagformula.json.internal.text.Numeral;
import org.tagformula.json.internal.text.ValueWords;

/** One quantity of one device in one file: what the survey saw of its values, and from that how they are read. */
public final class Series {
    public final String sheet;

    /** What tells this series from others of its name: a measurement, Influx tags, a device column. */
    public final List<String> device;

    public final String name;

    public String tag;
    public int tagIndex;
    public final LongSummaryStatistics times = new LongSummaryStatistics();

    /** The last two values that were read, or NaN for one that is no number. */
    double latest = Double.NaN;

    double previous = Double.NaN;

    private ValueType type = ValueType.NUMBER;
    private boolean declared;
    private DecimalMark mark = DecimalMark.POINT;

    private long numbers;
    private long truths;
    private long words;
    private long gaps;
    private boolean typedStrings;
    private boolean wholes;
    private boolean points;
    private boolean commas;
    private @Nullable Doubt doubt;
    private String unit = "";
    private @Nullable String otherUnit;

    /** The first two units that a column beside the values gives. */
    private final Set<String> statedUnits = new LinkedHashSet<>();

    /** The first two different words among the values. */
    private final Set<String> firstWords = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    private record Doubt(long line, String text, boolean comma) {}

    Series(String sheet, List<String> device, String name) {
        this.sheet = sheet;
        this.device = device;
        this.name = name;
        tag = name;
    }

    public void noteUnitColumn(String stated) {
        if (!stated.isEmpty() && statedUnits.size() < 2) {
            statedUnits.add(stated);
        }
    }

    void survey(long line, Cell cell, ValueWords vocabulary) {
        Numeral numeral = cell.numeral();
        if (numeral != null) {
            surveyNumber(line, cell.text(), numeral);
            return;
        }
        String word = Text.lower(cell.text());
        if (cell.kind() != Cell.Kind.STRING && ValueWords.truth(word) != null) {
            truths++;
        } else if (vocabulary.isGap(word)) {
            gaps += ValueWords.isMarks(word) ? 0 : 1;
        } else if (!vocabulary.isNull(word)) {
            words++;
            typedStrings |= cell.kind() == Cell.Kind.STRING;
            if (firstWords.size() < 2) {
                firstWords.add(cell.text());
            }
        }
    }

    private void surveyNumber(long line, String text, Numeral numeral) {
        numbers++;
        switch (numeral.form()) {
            case WHOLE -> wholes = true;
            case POINT -> points = true;
            case COMMA -> commas = true;
            case POINT_OR_GROUP, COMMA_OR_GROUP -> {
                if (doubt == null) {
                    doubt = new Doubt(line, text, numeral.form() == Numeral.Form.COMMA_OR_GROUP);
                }
            }
        }
        if (unit.isEmpty()) {
            unit = numeral.unit();
        } else if (!numeral.unit().isEmpty() && !numeral.unit().equals(unit)) {
            otherUnit = numeral.unit();
        }
    }

    void decideType(@Nullable ValueType declaration, Report report) {
        declared = declaration != null;
        if (declaration != null) {
            type = declaration;
        } else if (otherUnit != null
                || (words > numbers + truths && !hasOneMarker())
                || (gaps > 0 && numbers + truths == 0)) {
            type = ValueType.STRING;
        } else {
            type = truths > numbers ? ValueType.BOOLEAN : ValueType.NUMBER;
        }
        if (!declared && type != ValueType.STRING && words > numbers + truths) {
            report.note("took " + Text.list(firstWords) + ", the only word in " + Text.quote(tag)
                    + ", for a missing value (--null, --type)");
        }
        if (statedUnits.size() > 1) {
            report.note("warning: " + Text.quote(tag) + " comes in the units " + Text.list(statedUnits)
                    + ", which are not converted");
        }
        if (otherUnit != null && !(declared && type == ValueType.STRING)) {
            report.note("warning: " + Text.quote(tag) + " mixes the units " + Text.quote(unit) + " and "
                    + Text.quote(otherUnit) + ", so these are not read as numbers");
        } else if (type == ValueType.STRING && !declared && numbers > 0) {
            report.note("warning: " + Text.quote(tag) + " holds mostly words, so its " + Words.count(numbers, "number")
                    + " became text (--null)");
        } else if (type == ValueType.NUMBER && !unit.isEmpty()) {
            report.note("left the unit " + Text.quote(unit) + " off the values of " + Text.quote(tag));
        }
    }

    /** Whether the only word stands for a missing value. Beside whole numbers, "OK" or "A12" is a value among codes. */
    private boolean hasOneMarker() {
        if (firstWords.size() != 1 || typedStrings || numbers + truths == 0) {
            return false;
        }
        String word = Text.lower(firstWords.iterator().next());
        if (States.isWord(word) && States.isHeading(name)) {
            return false;
        }
        // An abbreviation such as MM is a marker also under "direction" or "result".
        boolean code =
                States.isWord(word) || word.matches("\\p{L}.*\\d.*") || (States.isHeading(name) && word.length() > 3);
        return points || commas || doubt != null || !code;
    }

    boolean shows(DecimalMark shown) {
        return type != ValueType.STRING && (shown == DecimalMark.POINT ? points : commas);
    }

    /** Settles numbers such as 1,234 by this series' other numbers, then the file's, then custom; or throws. */
    void decideMark(Scan scan, @Nullable DecimalMark ofFile, boolean semicolons) {
        if (doubt == null || type == ValueType.STRING) {
            return;
        }
        if (scan.options.decimal != null) {
            mark = DecimalMark.valueOf(scan.options.decimal.name());
        } else if (points != commas) {
            mark = points ? DecimalMark.POINT : DecimalMark.COMMA;
        } else if (!points && ofFile != null) {
            mark = ofFile;
        } else if (!points && (semicolons ? !wholes : !doubt.comma)) {
            mark = doubt.comma ? DecimalMark.COMMA : DecimalMark.POINT;
            scan.report.fact("decimal " + Text.lower(mark.name()) + " assumed (--decimal)");
        } else {
            throw DataException.at(
                    scan.file,
                    doubt.line,
                    "the number " + Text.quote(doubt.text) + " of " + Text.quote(tag)
                            + " is ambiguous: its mark may be decimal or may group thousands. Name the decimal mark with --decimal point or --decimal comma");
        }
    }

    /** Converts a cell. One that does not fit the series' type is null, and is reported. */
    @Nullable
    Object read(long line, Cell cell, ValueWords vocabulary, Report report) {
        boolean asText = type == ValueType.STRING && (declared || cell.kind() != Cell.Kind.NUMBER);
        Numeral numeral = asText ? null : cell.numeral();
        if (numeral != null && (otherUnit == null || numeral.unit().isEmpty())) {
            double number = numeral.value(mark);
            if (vocabulary.isNull(number)) {
                return marker(line, cell, report);
            }
            if (ValueWords.isUsualMarker(number)) {
                report.count(
                        line, "warning: kept", "number", "that may mean no value (--null)", tag + ": " + cell.text());
            }
            return declared ? fitted(ValueWords.convert(number, type), line, cell, report) : Double.valueOf(number);
        }
        String word = Text.lower(cell.text());
        if (vocabulary.isNull(word) || (!asText && vocabulary.isGap(word))) {
            return marker(line, cell, report);
        }
        if (asText) {
            return Text.composed(cell.text());
        }
        return fitted(declared ? ValueWords.convert(word, type) : ValueWords.truth(word), line, cell, report);
    }

    private static @Nullable Object marker(long line, Cell cell, Report report) {
        report.count(line, "read", "missing value", "as null", cell.text());
        return null;
    }

    private @Nullable Object fitted(@Nullable Object value, long line, Cell cell, Report report) {
        if (value != null && !ValueWords.MISFIT.equals(value)) {
            return value;
        }
        report.count(line, "warning: read", "value", "as null where a " + type + " belongs", tag + ": " + cell.text());
        return null;
    }
}
