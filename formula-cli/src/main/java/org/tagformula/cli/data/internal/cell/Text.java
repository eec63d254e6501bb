package org.tagformula.cli.data.internal.cell;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Tidies text from files, and words the summary. */
public final class Text {
    private static final int SHOWN_CHARACTERS = 60;
    private static final int SHOWN_ITEMS = 12;

    private Text() {}

    /** Strips spaces of any kind, and the padding and marks that exports leave around a cell. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }

    public static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    public static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    /** Joins accents to their letters, as a keyboard types them. */
    public static String composed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x300) {
                return Normalizer.normalize(text, Normalizer.Form.NFC);
            }
        }
        return text;
    }

    /** Quotes a file's text for a message: short, on one line, and with nothing that a terminal would obey. */
    public static String quote(String text) {
        String shown = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "…" : text;
        return '"' + shown.replaceAll("\\p{Cc}", "\uFFFD") + '"';
    }

    public static String list(Collection<String> names) {
        String shown = names.stream().limit(SHOWN_ITEMS).map(Text::quote).collect(Collectors.joining(", "));
        return names.size() > SHOWN_ITEMS ? shown + " and " + (names.size() - SHOWN_ITEMS) + " more" : shown;
    }
}
