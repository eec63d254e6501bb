package org.tagformula.drools.internal.conditions;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.devices.DeclaredTags;
import org.tagformula.drools.internal.devices.FormulaTemplate;
import org.tagformula.drools.internal.spel.MessageScope;
import org.tagformula.drools.internal.spel.SpelText;
import org.tagformula.drools.internal.text.Located;

/** A condition that has been checked. */
public record CompiledCondition(
        String name,
        FormulaTemplate when,
        @Nullable FormulaTemplate clearWhen,
        Severity severity,
        @Nullable SpelText message,
        List<Map<String, String>> each) {

    private static final Pattern PLACEHOLDER_IN_MESSAGE = Pattern.compile(
            "device\\[\\s*['\"]([^'\"]*)['\"]\\s*]|(?<![#{])\\{([\\p{L}_][\\p{L}\\p{N}_-]*)}(?=[^'\"#]*['\"]\\s*\\))");

    /** Returns the condition, or null if its {@code when} is rejected. Every error is added to the problems. */
    static @Nullable CompiledCondition compile(
            Definitions.ConditionDefinition definition,
            FormulaCompiler compiler,
            DeclaredTags tags,
            List<Diagnostic> problems) {
        FormulaTemplate when = FormulaTemplate.compile(definition.when(), compiler, tags, ValueType.BOOLEAN, problems);
        Located clearText = definition.clearWhen();
        FormulaTemplate clearWhen = clearText == null
                ? null
                : FormulaTemplate.compile(clearText, compiler, tags, ValueType.BOOLEAN, problems);
        Located messageText = definition.message();
        SpelText message = messageText == null ? null : SpelText.template(messageText, MessageScope.class, problems);
        if (when == null) {
            return null;
        }
        if (definition.each().isEmpty()) {
            when.requireDeviceTag(definition.when(), problems);
        }
        if (clearText != null && clearWhen != null) {
            clearWhen.placeholders().stream()
                    .filter(name -> !when.placeholders().contains(name))
                    .forEach(name -> problems.add(
                            clearText.part("{" + name + "}").error(notInWhen(name), suggestion(name, when))));
        }
        if (messageText != null) {
            PLACEHOLDER_IN_MESSAGE.matcher(messageText.value()).results().forEach(use -> {
                String name = use.group(1) != null ? use.group(1) : use.group(2);
                if (!when.placeholders().contains(name)) {
                    problems.add(
                            messageText.part(use.start(), use.end()).warning(notInWhen(name), suggestion(name, when)));
                }
            });
        }
        definition.each().forEach(device -> checkDevice(device, when.placeholders(), problems));
        List<Map<String, String>> each = definition.each().stream()
                .map(Definitions.ListedDevice::values)
                .distinct()
                .toList();
        return new CompiledCondition(definition.name().value(), when, clearWhen, definition.severity(), message, each);
    }

    private static String notInWhen(String placeholder) {
        return "'when' has no placeholder {" + placeholder + "}";
    }

    private static @Nullable String suggestion(String placeholder, FormulaTemplate when) {
        return Spelling.nearest(placeholder, when.placeholders())
                .map(near -> "did you mean " + near + "?")
                .orElse(null);
    }

    private static void checkDevice(
            Definitions.ListedDevice device, Set<String> placeholders, List<Diagnostic> problems) {
        if (!device.values().keySet().equals(placeholders)) {
            problems.add(device.place()
                    .error(
                            "this device gives " + device.values().keySet() + ", but the placeholders of 'when' are "
                                    + placeholders,
                            null));
        } else if (device.values().values().stream().anyMatch(value -> value.isEmpty() || value.contains("/"))) {
            problems.add(device.place()
                    .error("a placeholder stands for one segment, which is not empty and has no '/'", null));
        }
    }
}
