package org.tagformula.core.internal.program;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.Spelling;

/** Works out what the author of an unknown name meant. */
final class UnknownNames {
    record Advice(String message, @Nullable String fix) {}

    /** Functions of JavaScript, spreadsheets and SQL that are written another way here. */
    private static final Map<String, String> OTHER_WAYS = Map.of(
            "cosh", "(exp(x) + exp(-x)) / 2",
            "tanh", "1 - 2 / (exp(2 * x) + 1)",
            "log2", "log(x) / log(2)",
            "ln", "log",
            "power", "pow",
            "if", "test ? a : b",
            "isnan", "x === null",
            "isnull", "x === null",
            "coalesce", "a ?? b",
            "tag", "tagValue");

    /** What historians, Zabbix and Prometheus call the history and calendar functions. */
    private static final Map<String, String> OTHER_NAMES = Map.of(
            "avg|mean|timeaverage|avg_over_time|avgover|averageover|movingaverage", "average",
            "minimum|lowest|min_over_time", "minOver",
            "maximum|highest|max_over_time", "maxOver",
            "prev|previous|prevval|last|lag|ago", "valueAgo",
            "count|starts", "countStarts or countChanges",
            "changes|changecount", "countChanges",
            "sum|total|sum_over_time|sumover", "integral, increase or countStarts",
            "delta|rate|change", "increase, maxChange or valueAgo",
            "weekday|day_of_week", "dayOfWeek",
            "hour|time|now|between|timebetween", "timeIsBetween");

    private UnknownNames() {}

    private static List<String> functions(Collection<String> temporal) {
        return Stream.of(
                        Stream.of("tagValue"),
                        temporal.stream(),
                        Arrays.stream(MathFunction.values()).map(MathFunction::toString))
                .flatMap(names -> names)
                .toList();
    }

    static Advice ofFunction(String name, Collection<String> temporal) {
        String shown = Excerpts.of(name);
        if (name.equals("T") || isJava(name)) {
            return new Advice("there is no access to Java", null);
        }
        String bare = name.startsWith("Math.") ? name.substring("Math.".length()) : name;
        if (functions(temporal).contains(bare)) {
            return new Advice("functions have no 'Math.' before them", "write " + bare);
        }
        String lower = bare.toLowerCase(Locale.ROOT);
        String otherWay = OTHER_WAYS.get(lower);
        String fix = otherWay != null
                ? "write " + otherWay
                : OTHER_NAMES.keySet().stream()
                        .filter(lower::matches)
                        .findFirst()
                        .map(OTHER_NAMES::get)
                        .or(() -> Spelling.nearest(bare, functions(temporal)))
                        .map(near -> near.equalsIgnoreCase(bare) ? "write " + near : "did you mean " + near + "?")
                        .orElse(null);
        return new Advice("unknown function '" + shown + "'", fix);
    }

    static Advice ofValue(String name, Collection<String> temporal) {
        String shown = Excerpts.of(name);
        String lower = name.toLowerCase(Locale.ROOT);
        if (name.equals("new") || isJava(name)) {
            return new Advice("there is no access to Java", null);
        }
        if (functions(temporal).contains(name)) {
            return new Advice("'" + name + "' is a function", "write " + name + "( ... )");
        }
        String noConstant = "there is no such constant as '" + shown + "'";
        return switch (lower) {
            case "true", "false", "null" -> new Advice("'" + name + "' is written in lower case", "write " + lower);
            case "nan", "undefined", "nil", "none", "na" ->
                new Advice("'" + name + "' is not a value; what is not available is null", "write null");
            case "infinity", "inf" -> new Advice(noConstant, "write 1 / 0");
            case "pi", "math.pi" -> new Advice(noConstant, "write " + Math.PI);
            case "math.e" -> new Advice(noConstant, "write exp(1)");
            default ->
                new Advice(
                        "unknown name '" + shown + "'",
                        "write tagValue(\"" + shown + "\") for the tag's value, or \"" + shown
                                + "\" for its name or a string");
        };
    }

    private static boolean isJava(String name) {
        return name.startsWith("java.") || name.startsWith("System.");
    }
}
