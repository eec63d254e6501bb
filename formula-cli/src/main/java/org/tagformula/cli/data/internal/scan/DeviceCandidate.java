package org.tagformula.cli.data.internal.scan;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.tagformula.cli.data.internal.cell.Headings;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.States;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.data.internal.cell.TimePart;
import org.tagformula.cli.data.internal.time.StampParser;
import org.tagformula.json.internal.text.Numeral;

/** A column that may name devices though its heading is not known to. Its looks and its turns add up to a score. */
final class DeviceCandidate {
    static final int DOUBTFUL = 3;
    static final int CERTAIN = 4;

    private static final Pattern IDENTIFIER = Pattern.compile(
            ".*(?<!hum|flu|gr|val|ac|liqu|sol|turb|lip|^p)id|sn|ip|.*(?:serial(?:no|nr|number)?|seriennummer|mac|eui|imei|addr|address)");
    private static final Pattern INPUT = Pattern.compile(
            "ch|.*(?:device|dev|gerät|sensor|fühler|probe|logger|node|mote|channel|kanal)(?:no|nr|num|number)?");

    /** These may also head a state or a level, where 0 and 1 are off and on. */
    private static final Pattern THING =
            Pattern.compile(".*name|.*(?:unit|tank|line|zone|meter|pump|motor|fan|boiler|chiller|compressor"
                    + "|inverter|string|rack|cell|source|model)(?:no|nr|num|number)?");

    private static final int MOST_LABELS = 1000;

    /** More different numbers than this are a measurement, or under "id" perhaps a counter that wraps. */
    private static final int MOST_NUMBERS = 32;

    final String name;
    final Set<String> labels = new LinkedHashSet<>();
    final Turns turns;

    private final Role role;
    private final boolean identifier;
    private final boolean input;
    private final boolean thing;
    private boolean excluded;
    private int numbers;
    private int serials;
    private int states;
    private long rows;

    DeviceCandidate(String name) {
        this.name = name;
        turns = new Turns(name);
        String leaf = name.substring(name.lastIndexOf('/') + 1);
        role = Headings.role(leaf);
        identifier = IDENTIFIER.matcher(Headings.key(leaf)).matches();
        input = INPUT.matcher(Headings.key(leaf)).matches();
        thing = input
                || role.namesSomething()
                || THING.matcher(Headings.key(leaf)).matches();
        excluded = States.isHeading(name)
                || Arrays.stream(TimePart.values()).anyMatch(part -> part != TimePart.ZONE && part.isNamedBy(leaf));
    }

    /** Takes a row's label, or returns false if the column has shown that it names no devices. */
    boolean accepts(String label, StampParser stamps) {
        rows++;
        if (!excluded && labels.add(label)) {
            Numeral numeral = Numeral.parse(label);
            String word = Text.lower(label);
            numbers += numeral != null ? 1 : 0;
            serials += numeral == null && label.chars().anyMatch(Character::isDigit) ? 1 : 0;
            states += (numeral == null || !input) && States.isWord(word) ? 1 : 0;
            boolean measured = numeral == null
                    ? stamps.parse(label) != null
                    : numbers > MOST_NUMBERS || !label.chars().allMatch(Character::isLetterOrDigit);
            excluded = labels.size() > MOST_LABELS || (measured && !identifier);
        }
        return !excluded;
    }

    int score(long rowsOfFile) {
        if (excluded || (2 * states > labels.size() && !identifier) || !turns.shareATag()) {
            return 0;
        }
        if (role == Role.DEVICE_ID) {
            return CERTAIN;
        }
        int looks = looks();
        // A remark is on few rows.
        if (looks < 2 && 2 * rows < rowsOfFile) {
            return 0;
        }
        int score = turns.recur() ? looks + behaviour() : 0;
        return Math.min(
                turns.leaveValuesSmooth() ? DOUBTFUL : CERTAIN, isSuspect() ? Math.max(score, DOUBTFUL) : score);
    }

    /** Whether one sign is enough for a warning. */
    private boolean isSuspect() {
        if (!turns.recur()) {
            return role == Role.MAYBE_DEVICE && numbers == 0;
        }
        return (thing && numbers == 0)
                || (looks() >= 2 && !turns.comeBack())
                || (turns.interleave() && turns.explainValues());
    }

    /** From 0, for numbers under any heading, to 3, for an identifier. */
    int looks() {
        if (identifier) {
            return numbers > MOST_NUMBERS ? 1 : 3;
        }
        return (numbers > 0 ? 0 : 2 * serials > labels.size() ? 2 : 1) + (thing ? 1 : 0);
    }

    /** From 0, for labels that each have their period, to 3. Noisy whole numbers alternate too, but in no order. */
    private int behaviour() {
        if (numbers > 0 && !identifier) {
            boolean blocks = turns.overlap() && !turns.comeBack();
            return blocks || (turns.rotate() && (turns.overlap() || turns.explainValues()))
                    ? 3
                    : turns.rotate() || (turns.interleave() && turns.explainValues()) ? 2 : 0;
        }
        if (turns.overlap() || (turns.alternate() && turns.explainValues())) {
            return 3;
        }
        if (turns.alternate() || (turns.interleave() && turns.explainValues())) {
            return 2;
        }
        return turns.interleave() || (identifier && turns.comeBack()) ? 1 : 0;
    }
}
