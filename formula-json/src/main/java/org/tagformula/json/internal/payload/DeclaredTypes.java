package org.tagformula.json.internal.payload;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.ValueType;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Excerpts;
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

    /** A misfit is described and then left as it is, since the session counts it and takes it for null. */
    @Nullable
    Object convert(String tag, @Nullable Object reading, Consumer<String> misfits) {
        ValueType type = reading == null ? null : of(tag);
        if (type == null) {
            return reading;
        }
        Object converted = convert(reading, type);
        if (!ValueWords.MISFIT.equals(converted)) {
            return converted;
        }
        misfits.accept("the tag " + Excerpts.quoted(tag) + " is declared a " + type + ", which "
                + Excerpts.quoted(String.valueOf(reading)) + " is not");
        return reading;
    }

    private static @Nullable Object convert(@Nullable Object reading, ValueType type) {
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
        return WORDS.isNull(word) || WORDS.isGap(word) ? null : ValueWords.convert(word, type);
    }
}
