package org.tagformula.drools.internal.plan.conditions;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.devices.MqttWildcards;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.drools.internal.plan.spel.MessageScope;
import org.tagformula.drools.internal.plan.spel.SpelText;
import org.tagformula.drools.internal.plan.text.Located;

/** A condition that has been checked. */
public record CompiledCondition(
        String name,
        FormulaTemplate when,
        @Nullable FormulaTemplate clearWhen,
        Severity severity,
        @Nullable SpelText message,
        List<Map<String, String>> each) {

    private static final Pattern PLACEHOLDER_IN_MESSAGE = Pattern.compile(
            "device\\[\\s*['\"]([^'\"]*)['\"]\\s*]|(?<![#{])\\{\\*?([\\p{L}_][\\p{L}\\p{N}_-]*)}(?=[^'\"#]*['\"]\\s*\\))");
    private static final Pattern TAG_IN_MESSAGE = Pattern.compile("\\btag\\(\\s*['\"]([^'\"]*)['\"]\\s*\\)");

    /** Returns the condition, or null if its {@code when} is rejected. Every error is added to the problems. */
    static @Nullable CompiledCondition compile(
            ConditionDefinition definition, FormulaCompiler compiler, DeclaredTags tags, List<Diagnostic> problems) {
        FormulaTemplate when =
                FormulaTemplate.compile(definition.whenText(), compiler, tags, ValueType.BOOLEAN, problems);
        Located clearText = definition.clearWhenText();
        FormulaTemplate clearWhen = clearText == null
                ? null
                : FormulaTemplate.compile(clearText, compiler, tags, ValueType.BOOLEAN, problems);
        Located messageText = definition.messageText();
        SpelText message = messageText == null ? null : SpelText.template(messageText, MessageScope.class, problems);
        if (when == null) {
            return null;
        }
        if (definition.devices().isEmpty()) {
            when.requireDeviceTag(definition.whenText(), tags, problems);
        }
        if (clearText != null && clearWhen != null) {
            clearWhen.placeholders().stream()
                    .filter(name -> !when.placeholders().contains(name))
                    .forEach(name -> problems.add(
                            clearText.part(clearWhen.spelling(name)).error(notInWhen(name), suggestion(name, when))));
            clearWhen.requireSpellingsOf(when, clearText, problems);
        }
        if (messageText != null) {
            checkPlaceholders(messageText, when, problems);
            checkTags(messageText, tags.forFormulae(), problems);
        }
        definition.devices().forEach(device -> checkDevice(device, when, problems));
        // Not distinct(): a map's hash is a sum, which is the same for many devices that are named by small numbers.
        Set<String> seen = new HashSet<>();
        List<Map<String, String>> each = definition.each().stream()
                .filter(device -> seen.add(String.join("//", device.values())))
                .toList();
        return new CompiledCondition(definition.name(), when, clearWhen, definition.severity(), message, each);
    }

    private static void checkPlaceholders(Located message, FormulaTemplate when, List<Diagnostic> problems) {
        PLACEHOLDER_IN_MESSAGE.matcher(message.value()).results().forEach(use -> {
            String name = use.group(1) != null ? use.group(1) : use.group(2);
            Located place = message.part(use.start(), use.end());
            String wanted = when.spelling(name);
            if (!when.placeholders().contains(name)) {
                problems.add(place.warning(notInWhen(name), suggestion(name, when)));
            } else if (use.group(2) != null && !use.group().equals(wanted)) {
                problems.add(place.warning(FormulaTemplate.spelledOtherwise(wanted), "write " + wanted));
            }
        });
    }

    private static void checkTags(Located message, TagDeclarations tags, List<Diagnostic> problems) {
        TAG_IN_MESSAGE.matcher(message.value()).results().forEach(use -> {
            Located tag = message.part(use.start(1), use.end(1));
            try {
                TagPattern.parse(use.group(1));
                MqttWildcards.warnOf(tag, problems);
                Spelling.checkTag(use.group(1), tags, (problem, fix) -> problems.add(tag.warning(problem, fix)));
            } catch (IllegalArgumentException e) {
                problems.add(tag.warning(String.valueOf(e.getMessage()), null));
            }
        });
    }

    /** Returns the patterns of the tags that a message names outright. */
    public static List<String> tagsIn(String message) {
        return TAG_IN_MESSAGE
                .matcher(message)
                .results()
                .map(use -> use.group(1))
                .filter(TagPattern::isValid)
                .toList();
    }

    private static String notInWhen(String placeholder) {
        return "'when' has no placeholder {" + placeholder + "}";
    }

    private static @Nullable String suggestion(String placeholder, FormulaTemplate when) {
        return Spelling.suggestion(placeholder, when.placeholders()).orElse(null);
    }

    private static void checkDevice(
            ConditionDefinition.ListedDevice device, FormulaTemplate when, List<Diagnostic> problems) {
        Set<String> placeholders = when.placeholders();
        if (!device.values().keySet().equals(placeholders)) {
            problems.add(device.place()
                    .error(
                            "this device gives " + device.values().keySet() + ", but the placeholders of 'when' are "
                                    + placeholders,
                            null));
            return;
        }
        device.values().forEach((name, value) -> {
            if (!when.accepts(name, value)) {
                boolean starred = when.accepts(name, "a/b");
                problems.add(device.place()
                        .error(
                                starred
                                        ? "a starred placeholder stands for one or more segments, none of which is empty"
                                        : "a placeholder stands for one segment, which is not empty and has no '/'",
                                !starred && value.contains("/")
                                        ? "for several segments, write {*" + name + "} in the tags"
                                        : null));
            }
        });
    }
}
