package org.tagformula.cli.data.internal.time;

import org.tagformula.cli.data.internal.cell.Text;

/**
 * Reads times of day that are bare digits. Having lost its leading zeros, 15 may be 15:00, 00:15 or 00:00:15, so the
 * file's longest decides. Both scans of a file share one, and the second finds it settled.
 */
public final class PackedClock {
    private static final int MOST_DIGITS = 6;

    private int digits = 2;

    /** Returns HH, HHMM or HHMMSS with its zeros, or other text as it is. */
    public String pad(String text) {
        if (text.length() > MOST_DIGITS || !text.chars().allMatch(c -> Text.isDigit((char) c))) {
            return text;
        }
        for (int width = digits; width <= MOST_DIGITS; width += 2) {
            String padded = "0".repeat(Math.max(0, width - text.length())) + text;
            if (padded.length() == width && StampScanner.scan("2000-01-01 " + padded) != null) {
                digits = width;
                return padded;
            }
        }
        return "?" + text;
    }
}
