package org.tagformula.spring.internal.rules;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.Intervals;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Severity;

/** Makes conditions of the entries among the properties. */
final class PropertyConditions {
    private static final Pattern ITEM = Pattern.compile("\\w+\\[(\\d+)]\\.(.+)");

    private final PropertyEntries entries;

    PropertyConditions(PropertyEntries entries) {
        this.entries = entries;
    }

    Conditions conditions() {
        Conditions.Builder builder = Conditions.builder();
        entries.tags.forEach(
                (name, keys) -> parse(keys.values().iterator().next(), any -> declare(name, keys, builder)));
        entries.conditions.forEach((name, keys) -> builder.condition(condition(name, keys)));
        return builder.build();
    }

    /** Moves a problem in one of these tags or conditions to its file and line. */
    Diagnostic locate(Diagnostic problem) {
        // A problem in a tag as a whole, such as a cycle, points at the name that the builder was given.
        Map<String, Setting> named =
                "a tag declared in Java".equals(problem.origin()) ? entries.tags.get(problem.source()) : null;
        return Optional.ofNullable(named)
                .map(keys -> keys.values().iterator().next())
                .or(() -> settingAt(problem.origin(), "tag", entries.tags))
                .or(() -> settingAt(problem.origin(), "condition", entries.conditions))
                .map(setting -> setting.locate(problem))
                .orElse(problem);
    }

    private static Optional<Setting> settingAt(
            @Nullable String origin, String kind, Map<String, Map<String, Setting>> section) {
        for (var entry : section.entrySet()) {
            for (var key : entry.getValue().entrySet()) {
                if ((kind + " \"" + entry.getKey() + "\", " + key.getKey().replaceFirst("^each\\[.*", "each"))
                        .equals(origin)) {
                    return Optional.of(key.getValue());
                }
            }
        }
        return Optional.empty();
    }

    private static Conditions.Builder declare(String name, Map<String, Setting> keys, Conditions.Builder builder) {
        Setting formula = keys.get("formula");
        Setting maxAge = keys.get("maxAge");
        if (formula == null) {
            return builder.tag(name, tagSpec(keys));
        }
        if (maxAge != null) {
            throw maxAge.error(
                    "a computed tag has no readings, so it has no maxAge", "give that to the tags that it reads");
        }
        ValueType type = tagSpec(keys).type();
        return type == null
                ? builder.computedTag(name, formula.value())
                : builder.computedTag(name, formula.value(), type);
    }

    private static TagSpec tagSpec(Map<String, Setting> keys) {
        Setting type = keys.get("type");
        Setting maxAge = keys.get("maxAge");
        TagSpec spec = type == null ? TagSpec.UNDECLARED : TagSpec.of(oneOf(ValueType.values(), type));
        return maxAge == null ? spec : parse(maxAge, text -> spec.withMaxAge(Intervals.parse(text)));
    }

    private static Condition condition(String name, Map<String, Setting> keys) {
        Setting when = keys.get("when");
        if (when == null) {
            throw keys.values()
                    .iterator()
                    .next()
                    .error("the condition \"" + name + "\" has no 'when'", "add the formula that raises it");
        }
        Condition condition = Condition.of(name, when.value());
        for (var key : keys.entrySet()) {
            Setting setting = key.getValue();
            switch (key.getKey()) {
                case "clearWhen" -> condition = condition.withClearWhen(setting.value());
                case "message" -> condition = condition.withMessage(setting.value());
                case "severity" -> condition = condition.withSeverity(oneOf(Severity.values(), setting));
                case "remindEvery" -> condition = condition.withRemindEvery(parse(setting, Intervals::parse));
                case "latch" -> condition = condition.withLatch(oneOf(new Boolean[] {true, false}, setting));
                case "clearMessage" -> condition = condition.withClearMessage(setting.value());
                default -> {} // It is 'when', or in a list.
            }
        }
        return condition
                .withEach(items(keys, "each", "devices", "[{pump: P1}, {pump: P2}]")
                        .map(PropertyConditions::device)
                        .toList())
                .withEscalate(items(keys, "escalate", "steps", "[{after: 15m, to: critical}]")
                        .map(PropertyConditions::step)
                        .toList());
    }

    /** Returns the settings of each item of a list, by key. */
    private static Stream<Map<String, Setting>> items(
            Map<String, Setting> keys, String list, String of, String example) {
        Map<Integer, Map<String, Setting>> items = new TreeMap<>();
        keys.forEach((key, setting) -> {
            Matcher item = ITEM.matcher(key);
            if (key.startsWith(list) && item.matches()) {
                items.computeIfAbsent(Integer.valueOf(item.group(1)), any -> new TreeMap<>())
                        .put(item.group(2), setting);
            } else if (key.startsWith(list) && !setting.value().isEmpty()) {
                throw setting.error("'" + list + "' is a list of " + of, "write it as " + example);
            }
        });
        return items.values().stream();
    }

    private static Map<String, String> device(Map<String, Setting> keys) {
        return keys.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, key -> key.getValue().value()));
    }

    private static Condition.Escalation step(Map<String, Setting> keys) {
        Setting to = keys.get("to");
        Setting after = keys.get("after");
        Setting when = keys.get("when");
        if (to == null || keys.size() != 2 || (after == null && when == null)) {
            throw keys.values()
                    .iterator()
                    .next()
                    .error(
                            "a step of 'escalate' has 'to', and one of 'after' and 'when', but this has "
                                    + keys.keySet(),
                            "write {after: 15m, to: critical}");
        }
        return new Condition.Escalation(
                after == null ? null : parse(after, Intervals::parse),
                when == null ? null : when.value(),
                oneOf(Severity.values(), to));
    }

    private static <E> E oneOf(E[] choices, Setting setting) {
        return Arrays.stream(choices)
                .filter(choice ->
                        choice.toString().equalsIgnoreCase(setting.value().strip()))
                .findFirst()
                .orElseThrow(() -> setting.error(
                        setting.key() + " cannot be '" + setting.value() + "'",
                        "use one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT)));
    }

    private static <T> T parse(Setting setting, Function<String, T> parser) {
        try {
            return parser.apply(setting.value().strip());
        } catch (IllegalArgumentException e) {
            throw setting.error(setting.key() + ": " + e.getMessage(), null);
        }
    }
}
