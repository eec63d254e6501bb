package org.tagformula.drools.internal.plan.text;

import java.math.BigInteger;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.Intervals;
import org.tagformula.core.internal.Spelling;

/** A YAML value that knows its place. A getter reports a value of the wrong shape, and then returns nothing. */
public final class YamlNode {
    enum Kind {
        PLAIN,
        QUOTED,
        LIST,
        MAP
    }

    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\.[0-9]+|[0-9]+(\\.[0-9]*)?)([eE][-+]?[0-9]+)?");
    private static final Pattern GLUED_COMMENT = Pattern.compile("[ \\t]+#\\S");

    private final Kind kind;
    private final Located place;
    /** A list's items, or a map's keys and values by turns. */
    private final List<YamlNode> children;

    private final List<Diagnostic> problems;

    YamlNode(Kind kind, Located place, List<YamlNode> children, List<Diagnostic> problems) {
        this.kind = kind;
        this.place = place;
        this.children = children;
        this.problems = problems;
    }

    public Located place() {
        return place;
    }

    public void reject(String message, @Nullable String fix) {
        problems.add(place.error(message, fix));
    }

    public boolean isNull() {
        return kind == Kind.PLAIN && place.value().matches("|~|null|Null|NULL");
    }

    public boolean isList() {
        return kind == Kind.LIST;
    }

    public boolean isMap() {
        return kind == Kind.MAP;
    }

    public boolean hasKey(String key) {
        return isMap()
                && IntStream.range(0, children.size() / 2)
                        .anyMatch(i -> children.get(2 * i).place.value().equals(key));
    }

    /** Returns a scalar exactly as written, so that {@code 007} and {@code true} stay text. */
    public @Nullable Located text(String what) {
        if (isList() || isMap()) {
            reject(what + " must be text, not a " + (isMap() ? "map" : "list"), "if it is text, put it in quotes");
        } else if (kind == Kind.PLAIN && place.value().isEmpty()) {
            reject(
                    what + " is empty",
                    isFollowedByComment() ? YamlAdvice.quoteLine(place.file(), place.start()) : null);
        } else {
            return place;
        }
        return null;
    }

    /** Returns {@link #text} of which a {@code #} could be a part, and refuses it if YAML seems to have cut it there. */
    public @Nullable Located prose(String what) {
        Located text = text(what);
        if (text != null && kind == Kind.PLAIN && isFollowedByComment()) {
            boolean insideQuotes =
                    text.value().replaceAll("\"[^\"]*\"|'[^']*'", "").matches("(?s).*\\(\\s*[\"'].*");
            if (insideQuotes
                    || GLUED_COMMENT
                            .matcher(place.file().text())
                            .region(place.end(), lineEnd())
                            .lookingAt()) {
                int hash = place.file().text().indexOf('#', place.end());
                problems.add(place.file()
                        .error(
                                hash,
                                hash + 1,
                                "YAML reads ' #' as the start of a comment, which cuts " + what + " short",
                                YamlAdvice.quoteLine(place.file(), place.start())));
                return null;
            }
        }
        return text;
    }

    private boolean isFollowedByComment() {
        return place.file()
                .text()
                .substring(place.end(), lineEnd())
                .stripLeading()
                .startsWith("#");
    }

    private int lineEnd() {
        return place.file().lineEnd(place.end());
    }

    /** Returns a scalar as YAML 1.2 types it: a {@link Double}, {@link Boolean}, {@link String} or null. */
    public @Nullable Object value(String what) {
        String text = place.value();
        if (isList() || isMap()) {
            reject(what + " must be a number, a boolean, a string or null", null);
            return null;
        }
        if (kind == Kind.QUOTED) {
            return text;
        }
        if (isNull() || text.matches("\\.(nan|NaN|NAN)")) {
            return null;
        }
        if (text.matches("true|True|TRUE|false|False|FALSE")) {
            return Boolean.valueOf(text);
        }
        if (text.matches("[-+]?\\.(inf|Inf|INF)")) {
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        if (text.matches("0x\\p{XDigit}+|0o[0-7]+")) {
            return new BigInteger(text.substring(2), text.charAt(1) == 'x' ? 16 : 8).doubleValue();
        }
        return NUMBER.matcher(text).matches() ? Double.valueOf(text) : text;
    }

    public boolean flag(String what) {
        if (kind != Kind.PLAIN || !(value(what) instanceof Boolean flag)) {
            reject(what + " must be true or false", null);
            return false;
        }
        return flag;
    }

    public @Nullable Duration interval(String what) {
        Located text = text(what);
        try {
            return text == null ? null : Intervals.parse(text.value());
        } catch (IllegalArgumentException e) {
            reject(String.valueOf(e.getMessage()), null);
            return null;
        }
    }

    /** Returns the constant that a scalar names, in any letter case. */
    public <E extends Enum<E>> @Nullable E oneOf(Class<E> type, String what) {
        Located text = text(what);
        if (text == null) {
            return null;
        }
        List<E> constants = List.of(type.getEnumConstants());
        E named = constants.stream()
                .filter(constant -> constant.name().equalsIgnoreCase(text.value()))
                .findFirst()
                .orElse(null);
        if (named == null) {
            rejectUnknown(
                    what,
                    constants.stream()
                            .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                            .toList());
        }
        return named;
    }

    public List<YamlNode> items(String what) {
        if (!isList() && !isNull()) {
            reject(what + " must be a list", "write [a, b], or start each item's line with '- '");
        }
        return isList() ? children : List.of();
    }

    /** Returns a map's entries in order, and refuses a repeated key. */
    public Map<YamlNode, YamlNode> entries(String what) {
        Map<YamlNode, YamlNode> entries = new LinkedHashMap<>();
        if (!isMap() && !isNull()) {
            reject(what + " must be a map of keys and values", "write 'key: value', with a space after the colon");
        }
        Set<String> seen = new HashSet<>();
        for (int i = 0; isMap() && i < children.size(); i += 2) {
            YamlNode key = children.get(i);
            if (key.text("a key") == null) {
                continue;
            }
            if (seen.add(key.place.value())) {
                entries.put(key, children.get(i + 1));
            } else {
                key.reject(
                        "the key '" + key.place.value() + "' is repeated in " + what, "remove or rename one of them");
            }
        }
        return entries;
    }

    /** Returns a map's values by key, and refuses any key but the known ones. */
    public Map<String, YamlNode> fields(String what, String... known) {
        Map<String, YamlNode> fields = new LinkedHashMap<>();
        entries(what).forEach((key, value) -> {
            if (List.of(known).contains(key.place.value())) {
                fields.put(key.place.value(), value);
            } else if (value.isNull() && key.place.value().contains(")")) {
                key.reject("inside { }, YAML ends an unquoted formula at its first comma", "put the formula in quotes");
            } else {
                key.rejectUnknown("key", List.of(known));
            }
        });
        return fields;
    }

    private void rejectUnknown(String what, List<String> known) {
        reject(
                "unknown " + what + " '" + place.value() + "'",
                Spelling.suggestion(place.value(), known).orElse("write one of " + String.join(", ", known)));
    }
}
