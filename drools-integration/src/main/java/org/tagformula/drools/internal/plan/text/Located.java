package org.tagformula.drools.internal.plan.text;

import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Diagnostics;

/** A string, and the span of the file that spells it: there it may have escapes, or be folded over lines. */
public record Located(String value, SourceFile file, int start, int end) {
    /** The longest spelling of one character: a backslash, U and eight digits. */
    private static final int LONGEST_ESCAPE = 10;

    /** Locates a string that comes from no file, by a description such as {@code rule "High flow"}. */
    public static Located in(String origin, String value) {
        return new Located(value, new SourceFile(origin, value), 0, value.length());
    }

    public Diagnostic error(String message, @Nullable String fix) {
        return file.error(start, end, message, fix);
    }

    public Diagnostic warning(String message, @Nullable String fix) {
        return file.warning(start, end, message, fix);
    }

    /** Moves a problem of the value to the file. */
    public Diagnostic place(Diagnostic problem) {
        return Diagnostics.moved(problem, file.name(), file.text(), this::offsetInFile);
    }

    /** Returns the first place at which the value holds some text, or the whole if it does not. */
    public Located part(String text) {
        int index = value.indexOf(text);
        return index < 0 ? new Located(text, file, start, end) : part(index, index + text.length());
    }

    public Located part(int from, int to) {
        return new Located(value.substring(from, to), file, offsetInFile(from), offsetInFile(to));
    }

    /** Walks the value and its spelling side by side, passing over what only the spelling has. */
    private int offsetInFile(int index) {
        String text = file.text();
        int offset = start;
        for (int i = 0; i < value.length() && offset < end; i++) {
            char wanted = value.charAt(i);
            int found = offset;
            while (found < end && !Character.isWhitespace(wanted) && Character.isWhitespace(text.charAt(found))) {
                found++;
            }
            int horizon = Math.min(end, found + LONGEST_ESCAPE);
            int match = found;
            while (match < horizon && text.charAt(match) != wanted && !bothBlank(text.charAt(match), wanted)) {
                match++;
            }
            offset = match < horizon ? match : found;
            if (i == index) {
                return offset;
            }
            boolean doubled =
                    wanted == '\'' && start > 0 && text.charAt(start - 1) == '\'' && text.startsWith("''", offset);
            offset += doubled ? 2 : 1;
        }
        return Math.min(offset, end);
    }

    private static boolean bothBlank(char a, char b) {
        return Character.isWhitespace(a) && Character.isWhitespace(b);
    }
}
