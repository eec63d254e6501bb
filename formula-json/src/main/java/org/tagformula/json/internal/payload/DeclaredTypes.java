package org.tagformula.json.internal.payload;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.ValueType;
import org.tagformula.core.Values;
import org.tagformula.json.internal.text.DecimalMark;
import org.tagformula.json.internal.text.Numeral;
import org.tagformula.json.internal.text.ValueWords;

/** Converts values to their tags' declared types, by the words and numbers that the file readers know. */
record DeclaredTypes(TagDeclarations declarations) {
    private static final ValueWords WORDS = new ValueWords(List.of(), List.of());

    @Nullable
    ValueType of(String tag) {
        return declarations.of(tag).type();
    }

    /** Returns the value, or {@link ValueWords#MISFIT}. */
    @Nullable
    Object convert(String tag, @Nullable Object reading) {
        ValueType type = reading == null ? null : of(tag);
        return type == null ? reading : as(type, reading);
    }

    private static @Nullable Object as(ValueType type, @Nullable Object reading) {
        if (reading instanceof Number number && !Double.isNaN(number.doubleValue())) {
            return type == ValueType.STRING
                    ? Values.toText(number.doubleValue())
                    : ValueWords.convert(number.doubleValue(), type);
        }
        if (reading instanceof String || reading instanceof Boolean) {
            // A string stays one even if it reads "unavailable": a rule may be waiting for that word.
            return type == ValueType.STRING ? reading.toString() : parse(reading.toString(), type);
        }
        return reading;
    }

    private static @Nullable Object parse(String text, ValueType type) {
        Numeral numeral = Numeral.parse(text.strip());
        if (numeral != null) {
            // A file's other numbers settle whether 1,234 is over a thousand. A message has none.
            return numeral.form() == Numeral.Form.COMMA_OR_GROUP
                    ? ValueWords.MISFIT
                    : ValueWords.convert(numeral.value(DecimalMark.POINT), type);
        }
        String word = text.strip().toLowerCase(Locale.ROOT);
        // In a file "offline" is a gap, but a live device's last will says it of itself.
        if (type == ValueType.BOOLEAN && (word.equals("online") || word.equals("offline"))) {
            return word.equals("online");
        }
        return WORDS.isNull(word) || WORDS.isGap(word) ? null : ValueWords.convert(word, type);
    }
}
