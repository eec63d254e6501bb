package org.tagformula.spring.internal.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.tagformula.core.internal.Spelling;

/**
 * The tags and conditions among the application's properties. They are read from the property sources themselves,
 * since Boot's binder drops slashes and braces from a name, splits it at dots, and passes over a misspelled key.
 */
final class PropertyEntries {
    private static final String TAGS = "tags";
    private static final String CONDITIONS = "conditions";
    private static final List<String> SECTIONS = List.of(TAGS, CONDITIONS, "rules");
    private static final Pattern SECTION = Pattern.compile("(?s)formula\\.([\\w-]+)(.*)");
    /** A name, in brackets or not, and then a key; an item of a list is a key too. */
    private static final Pattern ENTRY =
            Pattern.compile("(?s)(?:\\.?\\[(.+?)]|\\.(.+?))\\.((?:each|escalate)\\[\\d+](?:\\.[^.]+)?|[\\w-]+)");

    private static final List<String> TAG_KEYS = List.of("type", "maxAge", "formula");
    private static final List<String> CONDITION_KEYS = List.of(
            "when", "clearWhen", "severity", "message", "each", "escalate", "remindEvery", "latch", "clearMessage");

    /** The settings of each tag and condition, by its name and then by key. */
    final Map<String, Map<String, Setting>> tags = new LinkedHashMap<>();

    final Map<String, Map<String, Setting>> conditions = new LinkedHashMap<>();

    PropertyEntries(ConfigurableEnvironment environment) {
        List<PropertySource<?>> sources =
                new ArrayList<>(environment.getPropertySources().stream().toList());
        Collections.reverse(sources);
        for (PropertySource<?> source : sources) {
            if (source instanceof EnumerablePropertySource<?> enumerable) {
                read(enumerable, environment);
            }
        }
    }

    private void read(EnumerablePropertySource<?> source, Environment environment) {
        boolean variables = source instanceof SystemEnvironmentPropertySource;
        Set<List<String>> listed = new HashSet<>();
        for (String property : source.getPropertyNames()) {
            boolean variable = variables && property.startsWith("FORMULA_");
            Matcher section = SECTION.matcher(variable ? keyOfVariable(property) : property);
            if (!section.matches() || !isOurs(section.group(1), () -> Setting.of(source, property, environment))) {
                continue;
            }
            Setting setting = Setting.of(source, property, environment);
            boolean isTag = section.group(1).equals(TAGS);
            Matcher entry = ENTRY.matcher(section.group(2));
            if (!entry.matches()) {
                requireEmpty(setting, isTag, section.group(2));
                continue;
            }
            Map<String, Map<String, Setting>> entries = isTag ? tags : conditions;
            String name = Objects.requireNonNullElse(entry.group(1), entry.group(2));
            String known = variable ? relaxed(name, entries.keySet()).orElse(name) : name;
            Map<String, Setting> keys = entries.computeIfAbsent(known, any -> new LinkedHashMap<>());
            String key = entry.group(3);
            String list = key.replaceFirst("\\[.*", "");
            if (isTag || !list.matches("each|escalate")) {
                keys.put(knownKey(key, isTag ? TAG_KEYS : CONDITION_KEYS, setting), setting);
                continue;
            }
            if (listed.add(List.of(known, list))) {
                // As everywhere in Boot, a list replaces the one of a lower source.
                keys.keySet().removeIf(other -> other.startsWith(list));
            }
            keys.put(key, setting);
        }
    }

    /** Refuses a section that would otherwise be passed over in silence, though it is plainly meant for us. */
    private static boolean isOurs(String section, Supplier<Setting> setting) {
        if (section.matches("(?i)(reading[-_]?)?facts")) {
            throw setting.get().error(section + " cannot stand among the properties", "put them in a conditions file");
        }
        for (String known : SECTIONS) {
            if (!known.equals(section)
                    && Spelling.nearest(section, List.of(known)).isPresent()) {
                throw setting.get()
                        .error("formula." + section + " is no property", "did you mean formula." + known + "?");
            }
        }
        return section.equals(TAGS) || section.equals(CONDITIONS);
    }

    private static void requireEmpty(Setting setting, boolean isTag, String name) {
        if (!setting.value().isEmpty() || !(isTag || name.isEmpty())) {
            throw setting.error(
                    setting.key() + " needs keys below it",
                    isTag
                            ? "give each tag a type, a maxAge or a formula"
                            : "give each condition a name, and 'when' below that");
        }
    }

    private static String keyOfVariable(String variable) {
        return variable.toLowerCase(Locale.ROOT)
                .replaceFirst("_(max|clear|remind)_(age|when|message|every)$", "_$1$2")
                .replaceFirst("_(each|escalate)_(\\d+)_", "_$1[$2]_")
                .replace('_', '.');
    }

    private static String knownKey(String key, List<String> known, Setting setting) {
        return relaxed(key, known)
                .orElseThrow(() -> setting.error(
                        "unknown key '" + key + "' in " + setting.key(),
                        Spelling.suggestion(key, known).orElse("use one of " + known)));
    }

    /** Finds the name that differs at most in case and punctuation, as Boot's own names may. */
    static Optional<String> relaxed(String name, Collection<String> names) {
        String letters = name.replaceAll("[^\\p{L}\\p{N}]", "");
        return names.stream()
                .filter(other -> other.replaceAll("[^\\p{L}\\p{N}]", "").equalsIgnoreCase(letters))
                .findFirst();
    }
}
