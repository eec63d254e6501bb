package org.tagformula.cli.internal.tune;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.tagformula.core.Intervals;
import org.tagformula.core.Values;

/**
 * A threshold or an interval that can be varied. Equal literals are one setting, so that a formula which repeats one
 * stays consistent.
 *
 * @param present its value now; milliseconds for an interval
 * @param measured the expression that a threshold is compared with; empty for an interval
 */
record Setting(Kind kind, double present, String measured) {
    enum Kind {
        THRESHOLD,
        INTERVAL;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }

        String spell(double value) {
            return this == THRESHOLD ? Values.toText(value) : Intervals.format(Duration.ofMillis((long) value));
        }

        BigDecimal parse(String text) {
            return this == THRESHOLD
                    ? new BigDecimal(text)
                    : BigDecimal.valueOf(Intervals.parse(text).toMillis());
        }
    }

    /** Names it as briefly as tells it from the others. */
    String nameAmong(List<Setting> all) {
        boolean alone = all.stream().filter(other -> other.kind == kind).count() == 1;
        return kind.label() + (alone ? "" : " " + kind.spell(present));
    }
}
