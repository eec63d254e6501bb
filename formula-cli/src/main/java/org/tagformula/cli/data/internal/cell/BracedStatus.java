package org.tagformula.cli.data.internal.cell;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.json.internal.text.QualityFlags;

/** A status as Niagara writes it, alone or after its value: {@code {ok}}, {@code {down,stale}}, {@code 21.5 {ok} @ def}. */
public record BracedStatus(String value, boolean bad) {
    private static final Pattern WRITTEN = Pattern.compile("([^{]*)\\{([\\p{L} ,;|_-]{1,100})}(?: *@ *\\w+)?");
    private static final Pattern BAD = Pattern.compile("down|disabled|null|offline|out.?of.?service");
    private static final Pattern USABLE = Pattern.compile("(?:unacked|in.?)?alarm|overridden");

    /** Returns null unless some word in the braces is known. */
    public static @Nullable BracedStatus parse(String text) {
        Matcher parts = text.indexOf('}') < 0 ? null : WRITTEN.matcher(text);
        if (parts == null || !parts.matches()) {
            return null;
        }
        List<String> words = List.of(Text.lower(parts.group(2)).trim().split(" *[,;|] *", -1));
        boolean bad = words.stream()
                .anyMatch(word ->
                        QualityFlags.isBadWord(word) || BAD.matcher(word).matches());
        boolean known = bad
                || words.stream()
                        .anyMatch(word -> QualityFlags.isUsableWord(word)
                                || USABLE.matcher(word).matches());
        return known ? new BracedStatus(Text.trim(parts.group(1)), bad) : null;
    }
}
