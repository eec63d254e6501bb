package org.tagformula.json.internal.payload;

import java.util.Locale;
import java.util.Map;
import org.tagformula.core.Values;
import org.tagformula.json.internal.text.QualityFlags;
import tools.jackson.databind.JsonNode;

/** Tells whether a message disowns a value. A doubtful one is kept, as the file readers keep it. */
final class Qualities {
    private static final int CLASSIC_GOOD = 192;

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
        Long code = QualityFlags.code(flag);
        if (code == null) {
            return QualityFlags.isBadWord(flag) || isBadStatus(quality);
        }
        // Zero is good in OPC UA and bad in classic OPC, which a topic shows by its code for good.
        String classic = notes.ofTopic("classic-quality");
        if (code == CLASSIC_GOOD) {
            notes.set(classic, true);
        }
        return QualityFlags.isUaBad(code)
                || QualityFlags.isClassicBad(code.toString())
                || (code == 0 && notes.isSet(classic));
    }

    /** Only OPC UA's words and codes count: a status such as "fault" or -1 is the machine's, and its value is needed. */
    static boolean isBadStatus(JsonNode status) {
        if (status.isObject()) {
            return isBadStatus(status.path("Code")) || isBadStatus(status.path("Symbol"));
        }
        String flag = text(status);
        Long code = QualityFlags.code(flag);
        // Some publishers write a code as a signed integer. The highest bits of a real one are 1000.
        return code == null ? flag.startsWith("bad") : code >>> 28 == 8;
    }

    private static String text(JsonNode flag) {
        return switch (flag.getNodeType()) {
            case STRING -> flag.stringValue().strip().toLowerCase(Locale.ROOT);
            case NUMBER -> Values.toText(flag.numberValue().doubleValue());
            case BOOLEAN -> String.valueOf(flag.booleanValue());
            default -> "";
        };
    }
}
