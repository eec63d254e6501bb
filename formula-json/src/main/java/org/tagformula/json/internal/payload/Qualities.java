package org.tagformula.json.internal.payload;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.json.internal.text.QualityFlags;
import tools.jackson.databind.JsonNode;

/** Tells whether a message disowns a value. A doubtful one is kept, as the file readers keep it. */
final class Qualities {
    private static final int CLASSIC_GOOD = 192;
    private static final Pattern INTEGER = Pattern.compile("-?\\d{1,10}|0x\\p{XDigit}{1,8}");
    private static final Pattern CAMEL_HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Pattern BAD_STATUS = Pattern.compile("bad(\\P{L}.*)?");

    /** Stricter than a file's words: a file shows a whole column, while one message's "B" may be a grade. */
    private static final Pattern BAD_QUALITY = Pattern.compile(
            "(err(or)?|fail(ed|ure)?|fault(y|ed)?|invalid|not.?connected|comm(s|unications?)?.?(err|fail|fault|los)\\p{L}*"
                    + "|stale|missing|no.?data|schlecht|ungültig)(\\P{L}.*)?|false|no|nok|not.?ok");

    private Qualities() {}

    static boolean isFlag(String name) {
        return name.equalsIgnoreCase("quality")
                || name.equalsIgnoreCase("status")
                || name.equalsIgnoreCase("statusCode");
    }

    /** Returns whether one of an object's members is a bad quality or status. */
    static boolean flagsBad(JsonNode object, Notes notes) {
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            String name = member.getKey();
            if (name.equalsIgnoreCase("quality")
                    ? isBad(member.getValue(), notes)
                    : isFlag(name) && isBadStatus(member.getValue())) {
                return true;
            }
        }
        return false;
    }

    static boolean isBad(JsonNode quality, Notes notes) {
        String flag = text(quality);
        Long code = code(flag);
        if (code == null) {
            return BAD_QUALITY.matcher(flag).matches() || isBadStatus(quality);
        }
        // A small number may be a percentage or OPC UA's good. A topic shows classic OPC by its code for good.
        String classic = notes.ofTopic("classic-quality");
        if (code == CLASSIC_GOOD) {
            notes.set(classic, true);
        }
        return isUaBad(code) || (notes.isSet(classic) && (code == 0 || QualityFlags.isClassicBad(code.toString())));
    }

    /** Only OPC UA's words and codes count: a status such as "fault" or -1 is the machine's, and its value is needed. */
    static boolean isBadStatus(JsonNode status) {
        if (status.isObject()) {
            return isBadStatus(status.path("Code")) || isBadStatus(status.path("Symbol"));
        }
        String flag = text(status);
        Long code = code(flag);
        return code == null ? BAD_STATUS.matcher(flag).matches() : isUaBad(code);
    }

    /** The highest bits are 10 for bad, then two reserved zeros. Some publishers write a code as a signed integer. */
    private static boolean isUaBad(long code) {
        return (code < 0 && code >= Integer.MIN_VALUE ? code & 0xFFFF_FFFFL : code) >>> 28 == 0b1000;
    }

    private static @Nullable Long code(String flag) {
        if (!INTEGER.matcher(flag).matches()) {
            return null;
        }
        return flag.startsWith("0x") ? Long.parseLong(flag.substring(2), 16) : Long.parseLong(flag);
    }

    private static String words(String flag) {
        String spaced = flag.startsWith("0x") ? flag : CAMEL_HUMP.matcher(flag).replaceAll(" ");
        return spaced.toLowerCase(Locale.ROOT);
    }

    private static String text(JsonNode flag) {
        return switch (flag.getNodeType()) {
            case STRING -> words(flag.stringValue().strip());
            case NUMBER -> Values.toText(flag.numberValue().doubleValue());
            case BOOLEAN -> String.valueOf(flag.booleanValue());
            default -> "";
        };
    }
}
