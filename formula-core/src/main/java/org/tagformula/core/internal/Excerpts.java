package org.tagformula.core.internal;

import java.util.regex.Pattern;
import org.tagformula.core.Values;

/** Shortens users' text for a message. */
public final class Excerpts {
    private static final int LONGEST = 160;
    private static final int KEPT = 70;
    private static final Pattern LINE_BREAK = Pattern.compile("\\s*[\\r\\n]\\s*");

    private Excerpts() {}

    public static String of(String text) {
        return of(text, 0, text.length());
    }

    /** Returns part of a text on one line, without its middle if it is long. */
    public static String of(String text, int start, int end) {
        String kept = end - start <= LONGEST
                ? text.substring(start, end)
                : text.substring(start, start + KEPT) + " ... " + text.substring(end - KEPT, end);
        return kept.indexOf('\n') < 0 && kept.indexOf('\r') < 0
                ? kept
                : LINE_BREAK.matcher(kept).replaceAll(" ");
    }

    public static String quoted(String text) {
        return of(Values.toLiteral(text));
    }
}
