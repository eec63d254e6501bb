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

    private static final String INPUTS = "(?:device|dev|gerät|sensor|fühler|probe|logger|node|mote|channel|kanal)";
    private static final Pattern INPUT = Pattern.compile("ch|.*" + INPUTS + "(?:no|nr|num|number)?");
    private static final Pattern OWN_ID = Pattern.compile("(?:g?u|uu)?id|sn|ip|.*" + INPUTS
            + "id|.*(?:serial(?:no|nr|number)?|seriennummer|mac|eui|imei|addr|address)");

    /** What one element of a JSON array says, such as {@code gateways/0/id}, is not about the whole record. */
    private static final Pattern OF_A_PART = Pattern.compile(".*/\\d+/.*");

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
    private final boolean ownId;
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
        String key = Headings.key(leaf);
        ownId = OWN_ID.matcher(key).matches();
        // Other ids may be of a tank, but as well of a gateway or a radio cell.
        identifier = ownId
                || Headings.words(leaf).matches(".* (?:u|uu)?id")
                || (key.endsWith("id") && namesAThing(key.substring(0, key.length() - 2)));
        input = INPUT.matcher(key).matches();
        thing = input || namesAThing(key);
        excluded = States.isHeading(name)
                || OF_A_PART.matcher(name).matches()
                || Arrays.stream(TimePart.values()).anyMatch(part -> part != TimePart.ZONE && part.isNamedBy(leaf));
    }

    private static boolean namesAThing(String key) {
        return Headings.role(key).namesSomething() || THING.matcher(key).matches();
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
        if (turns.shareOneClock()) {
            return identifier ? DOUBTFUL : 0;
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
                || (turns.interleave() && (numbers == 0 ? turns.explainAValue() : turns.explainValues()));
    }

    /** From 0, for numbers under any heading, to 3, for a device's own identifier. */
    int looks() {
        if (identifier) {
            return numbers > MOST_NUMBERS ? 1 : ownId ? 3 : 2;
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
