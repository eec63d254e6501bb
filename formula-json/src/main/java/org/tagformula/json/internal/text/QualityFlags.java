package org.tagformula.json.internal.text;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words and codes by which a file or a message says whether a value can be trusted. */
public final class QualityFlags {
    private static final Pattern BAD_WORDS = Pattern.compile(
            "(?:bad|error|err|fail|fault|invalid|not.?connected|comm|stale|missing|no data|schlecht|ungültig).*|false|no|nok|not ok|b");
    private static final Pattern USABLE_WORDS =
            Pattern.compile("(?:good|uncertain|questionable|suspect|doubtful|gut|gültig).*|ok|valid|true|yes|g");
    private static final Pattern CLASSIC_BAD = Pattern.compile("4|8|12|16|20|24|28|32");
    private static final long UA_BAD = 0x8000_0000L;

    private QualityFlags() {}

    public static boolean isBadWord(String lowerCase) {
        return BAD_WORDS.matcher(lowerCase).matches();
    }

    public static boolean isUsableWord(String lowerCase) {
        return USABLE_WORDS.matcher(lowerCase).matches();
    }

    /** Whether it is one of classic OPC's bad codes other than 0, which is good in OPC UA. */
    public static boolean isClassicBad(String flag) {
        return CLASSIC_BAD.matcher(flag).matches();
    }

    public static boolean isUaBad(long code) {
        return code >= UA_BAD;
    }

    /** Returns the unsigned code that a flag spells, or null if it is no number. */
    public static @Nullable Long code(String flag) {
        Numeral number = Numeral.parse(flag);
        return number == null ? null : Math.round(number.value(DecimalMark.POINT)) & 0xFFFF_FFFFL;
    }
}
