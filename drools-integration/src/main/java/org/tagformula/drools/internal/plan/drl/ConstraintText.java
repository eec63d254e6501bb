package org.tagformula.drools.internal.plan.drl;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.core.internal.program.Signature;

/** Reads one constraint of a pattern, as Drools keeps its text. */
final class ConstraintText {
    static final String PLAIN_FORM =
            "write Formula(text == \"...\", holds), with apostrophes around the formula's own strings";

    /** Applications have functions named like the calendar's, so those count only before a string. */
    private static final Pattern READS_A_TAG_OR_THE_CALENDAR = Pattern.compile("\\b(tagValue|tagIsNAFor)\\s*\\(|"
            + callOf(TemporalFunction.SIGNATURES.values().stream()
                    .filter(function -> function.argument() == Signature.Argument.NONE))
            + "\\s*[\"']");

    private static final Pattern FORMULA_FACT =
            Pattern.compile(callOf(Stream.of(FactKind.values()).filter(FactKind::hasText)));

    private final List<String> tokens = new ArrayList<>();

    ConstraintText(String text) {
        for (DrlTokens scanner = new DrlTokens(text, 0); scanner.advance(); ) {
            tokens.add(scanner.token());
        }
    }

    private static String callOf(Stream<?> names) {
        return names.map(String::valueOf).collect(Collectors.joining("|", "\\b(", ")\\s*\\("));
    }

    static boolean looksLikeFormula(String text) {
        return READS_A_TAG_OR_THE_CALENDAR.matcher(text).find();
    }

    static boolean mentionsFormulaFact(String drl) {
        return FORMULA_FACT.matcher(drl).find();
    }

    /** Returns whether it seems to build a string from something that a rule has bound. */
    boolean hasVariable() {
        return tokens.stream().anyMatch(token -> token.equals("+") || token.startsWith("$"));
    }

    boolean mentions(String property) {
        return IntStream.range(0, tokens.size()).anyMatch(i -> endOfMention(property, i) >= 0);
    }

    /** Returns the strings that a property is tested to equal, or null if it is also used in any other way. */
    @Nullable
    List<String> valuesEqualTo(String property) {
        List<String> values = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            int next = endOfMention(property, i);
            if (next < 0) {
                continue;
            }
            if (isEquals(next) && isWholeString(next + 2)) {
                values.add(DrlStrings.valueOf(at(next + 2)));
            } else if (isEquals(i - 2) && isString(i - 3) && !at(i - 4).equals("+") && endsOperand(next)) {
                values.add(DrlStrings.valueOf(at(i - 3)));
            } else {
                return null;
            }
        }
        return values;
    }

    /** Returns the keys with which a map property is indexed. */
    List<String> keysOf(String property) {
        return IntStream.range(0, tokens.size())
                .map(i -> endOfMention(property, i))
                .filter(next -> next >= 0 && at(next).equals("[") && isString(next + 1))
                .mapToObj(next -> DrlStrings.valueOf(at(next + 1)))
                .toList();
    }

    /** Returns the string that a property is compared with, by any operator, at each mention of it. */
    List<String> stringsComparedWith(String property) {
        List<String> strings = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            int next = endOfMention(property, i);
            while (next >= 0 && List.of("=", "!", "<", ">", "(", "not", "in").contains(at(next))) {
                next++;
            }
            if (next >= 0 && isString(next)) {
                strings.add(DrlStrings.valueOf(at(next)));
            }
        }
        return strings;
    }

    boolean equatesWithNumber(String property) {
        return IntStream.range(0, tokens.size())
                .map(i -> endOfMention(property, i))
                .anyMatch(next -> next >= 0 && isEquals(next) && at(next + 2).matches("[0-9-]"));
    }

    List<String> strings() {
        return IntStream.range(0, tokens.size())
                .filter(this::isString)
                .mapToObj(i -> DrlStrings.valueOf(at(i)))
                .toList();
    }

    /** Returns the index after a mention of the fact's own property that starts at an index, or -1. */
    private int endOfMention(String property, int index) {
        if (at(index - 1).equals(".") && !at(index - 2).equals("this")) {
            return -1;
        }
        String capitalized = Character.toUpperCase(property.charAt(0)) + property.substring(1);
        boolean getter = at(index).equals("get" + capitalized) || at(index).equals("is" + capitalized);
        return at(index).equals(property) ? index + 1 : getter ? index + 3 : -1;
    }

    private boolean isEquals(int index) {
        return at(index).equals("=") && at(index + 1).equals("=");
    }

    private boolean isWholeString(int index) {
        // After "|| ==" the constraint goes on about the same property, without naming it.
        return isString(index) && endsOperand(index + 1) && !at(index + 3).equals("=");
    }

    private boolean endsOperand(int index) {
        return List.of("", "&", "|", ")").contains(at(index));
    }

    private boolean isString(int index) {
        return at(index).length() > 1
                && (at(index).startsWith("\"") || at(index).startsWith("'"));
    }

    private String at(int index) {
        return index >= 0 && index < tokens.size() ? tokens.get(index) : "";
    }
}
