package org.tagformula.json.internal.text;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ValueType;

/** The words that stand for no value, or for true and false, in a file or in a message. */
public final class ValueWords {
    /** What a conversion gives for something that is not of the type. */
    public static final Object MISFIT = new Object();

    private static final Set<String> NULLS = words("""
            null|nil|nan|-nan|+nan|n/a|na|n.a.|n. a.|<na>|<null>|(null)|[null]|\\n|nat|undefined|unavailable|unknown|\
            inf|+inf|-inf|infinity|+infinity|-infinity|∞|-∞|1.#inf|-1.#inf|1.#qnan|-1.#ind|\
            bad input|i/o timeout|comm fail|scan off|scan timeout|no data|nodata|pt created|not connect|intf shut|\
            calc failed|calc off|bad total|bad quality|bad value|bad data|arc off-line|over range|under range|\
            no sample|no result|no value|out of serv|unit down|invalid data|invalid float|not available|\
            #n/a|#nv|#n/d|#n/b|#na|#value!|#wert!|#valeur!|#valor!|#¡valor!|#div/0!|#ref!|#bezug!|#num!|#zahl!|\
            #nombre!|#name?|#null!|#error!|#spill!|#calc!""");

    /** A gap among numbers, but a state of its own among words. */
    private static final Set<String> GAPS = words("""
            none|bad|error|err|fault|failed|invalid|missing|offline|timeout|shutdown|configure|overflow|underflow|\
            disconnected|nd|n.d.|k.a.""");

    private static final Set<Double> USUAL_MARKERS =
            Set.of(-999.0, -999.9, -999.25, -6999.0, -7999.0, -9999.0, -9999.9, -99999.0, -32768.0);
    private static final Pattern MARKS = Pattern.compile("[-–—?*#.]+");
    private static final Set<String> TRUE = words("true|wahr|vrai|verdadero");
    private static final Set<String> FALSE = words("false|falsch|faux|falso");
    private static final Set<String> ON = words("on|yes|y|t|ein|an|ja|oui|sí");
    private static final Set<String> OFF = words("off|no|n|f|aus|nein|non");

    private final Set<String> nulls = new HashSet<>(NULLS);
    private final Set<String> gaps = new HashSet<>(GAPS);
    private final double[] nullNumbers;

    /** Takes the words and numbers that also mean no value, and the usual words that do not. */
    public ValueWords(List<String> moreNulls, List<String> notNulls) {
        moreNulls.forEach(word -> nulls.add(lower(word)));
        for (String word : notNulls) {
            nulls.remove(lower(word));
            gaps.remove(lower(word));
        }
        nullNumbers = moreNulls.stream()
                .map(Numeral::parse)
                .filter(Objects::nonNull)
                .mapToDouble(number -> number.value(DecimalMark.POINT))
                .toArray();
    }

    /** Converts a number for a tag that is declared a number or a boolean. */
    public static Object convert(double number, ValueType declared) {
        if (declared != ValueType.BOOLEAN) {
            return number;
        }
        // Visual Basic, and the panels that are scripted in it, write true as -1.
        return number == 0 || Math.abs(number) == 1 ? Boolean.valueOf(number != 0) : MISFIT;
    }

    /** Converts a word for a tag that is declared a number or a boolean. */
    public static Object convert(String lowerCase, ValueType declared) {
        Boolean truth = truth(lowerCase);
        Boolean either = truth != null ? truth : onOrOff(lowerCase);
        return either != null && declared == ValueType.BOOLEAN ? either : MISFIT;
    }

    private static String lower(String word) {
        return word.toLowerCase(Locale.ROOT);
    }

    private static Set<String> words(String list) {
        return Set.of(list.split("\\|", -1));
    }

    public boolean isNull(String lowerCase) {
        return lowerCase.isEmpty() || nulls.contains(lowerCase) || lowerCase.startsWith("[-11059]");
    }

    public boolean isNull(double number) {
        for (double marker : nullNumbers) {
            if (marker == number) {
                return true;
            }
        }
        return !Double.isFinite(number);
    }

    /** Whether loggers commonly write this number for no value. It may still be a reading. */
    public static boolean isUsualMarker(double number) {
        return Math.abs(number) >= 9.9e37 || (number <= -999 && USUAL_MARKERS.contains(number));
    }

    public boolean isGap(String lowerCase) {
        return gaps.contains(lowerCase) || isMarks(lowerCase);
    }

    public static boolean isMarks(String text) {
        return !text.isEmpty()
                && !Character.isLetterOrDigit(text.charAt(0))
                && MARKS.matcher(text).matches();
    }

    public static @Nullable Boolean truth(String lowerCase) {
        return either(TRUE, FALSE, lowerCase);
    }

    public static @Nullable Boolean onOrOff(String lowerCase) {
        return either(ON, OFF, lowerCase);
    }

    private static @Nullable Boolean either(Set<String> yes, Set<String> no, String word) {
        if (yes.contains(word)) {
            return true;
        }
        return no.contains(word) ? Boolean.FALSE : null;
    }
}
