package org.tagformula.cli.internal.tune;

import java.time.ZoneId;
import java.util.Map;
import org.tagformula.cli.internal.Words;

/**
 * A time in which the alarm should have been raised, with both ends included.
 *
 * @param device the placeholders that it names; it holds for any value of the others
 */
public record Incident(long start, long end, Map<String, String> device) {
    boolean concerns(Map<String, String> raised) {
        return raised.entrySet().containsAll(device.entrySet());
    }

    String describe(ZoneId zone) {
        return (Words.time(start, zone) + " " + Words.device(device)).strip();
    }
}
