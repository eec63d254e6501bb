package org.tagformula.drools.internal.plan.conditions;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.devices.MqttWildcards;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.drools.internal.plan.spel.MessageScope;
import org.tagformula.drools.internal.plan.spel.SpelText;
import org.tagformula.drools.internal.plan.text.Located;

/** Checks and compiles conditions. Every error is added to the problems. */
public final class ConditionCheck {
    private static final Duration LONGEST_INTERVAL = Duration.ofDays(36_500);
    private static final Pattern PLACEHOLDER_IN_MESSAGE = Pattern.compile(
            "device\\[\\s*['\"]([^'\"]*)['\"]\\s*]|(?<![#{])\\{\\*?([\\p{L}_][\\p{L}\\p{N}_-]*)}(?=[^'\"#]*['\"]\\s*\\))");
    private static final Pattern TAG_IN_MESSAGE = Pattern.compile("\\btag\\(\\s*['\"]([^'\"]*)['\"]\\s*\\)");

    private final FormulaCompiler compiler;
    private final DeclaredTags tags;
    private final List<Diagnostic> problems;

    ConditionCheck(FormulaCompiler compiler, DeclaredTags tags, List<Diagnostic> problems) {
        this.compiler = compiler;
        this.tags = tags;
        this.problems = problems;
    }

    /** Returns the condition, or null if its {@code when} is rejected. */
    @Nullable
    CompiledCondition compile(ConditionDefinition definition) {
        FormulaTemplate when = formula(definition.whenText(), null);
        FormulaTemplate clearWhen = formula(definition.clearWhenText(), when);
        SpelText message = message(definition.messageText(), when);
        List<CompiledCondition.FormulaStep> formulaSteps = new ArrayList<>();
        for (ConditionDefinition.Step step : definition.lifecycle().escalate()) {
            checkRise(step, definition);
            Optional.ofNullable(formula(step.when(), when))
                    .ifPresent(formula -> formulaSteps.add(new CompiledCondition.FormulaStep(formula, step.to())));
        }
        CompiledCondition.Lifecycle lifecycle = lifecycle(definition.lifecycle());
        SpelText clearMessage = message(definition.lifecycle().clearMessage(), when);
        if (when == null) {
            return null;
        }
        if (definition.devices().isEmpty()) {
            when.requireDeviceTag(definition.whenText(), tags, problems);
        }
        definition.devices().forEach(device -> checkDevice(device, when));
        // Not distinct(): a map's hash is a sum, which is the same for many devices that are named by small numbers.
        Set<String> seen = new HashSet<>();
        List<Map<String, String>> each = definition.each().stream()
                .filter(device -> seen.add(String.join("//", device.values())))
                .toList();
        return new CompiledCondition(
                definition.name(),
                when,
                clearWhen,
                definition.severity(),
                message,
                each,
                List.copyOf(formulaSteps),
                lifecycle,
                clearMessage);
    }

    /** Compiles a formula, which may have only the placeholders of the condition's {@code when}. */
    private @Nullable FormulaTemplate formula(@Nullable Located text, @Nullable FormulaTemplate when) {
        if (text == null) {
            return null;
        }
        FormulaTemplate formula = FormulaTemplate.compile(text, compiler, tags, ValueType.BOOLEAN, problems);
        if (formula != null && when != null) {
            formula.placeholders().stream()
                    .filter(name -> !when.placeholders().contains(name))
                    .forEach(name -> problems.add(
                            text.part(formula.spelling(name)).error(notInWhen(name), suggestion(name, when))));
            formula.requireSpellingsOf(when, text, problems);
        }
        return formula;
    }

    private @Nullable SpelText message(@Nullable Located text, @Nullable FormulaTemplate when) {
        if (text == null) {
            return null;
        }
        SpelText message = SpelText.template(text, MessageScope.class, problems);
        if (when != null) {
            checkPlaceholders(text, when);
            checkTags(text);
        }
        return message;
    }

    private CompiledCondition.Lifecycle lifecycle(ConditionDefinition.Lifecycle given) {
        return new CompiledCondition.Lifecycle(
                given.escalate().stream()
                        .filter(step -> step.after() != null)
                        .map(step -> new CompiledCondition.TimedStep(millis(step.after(), "after"), step.to()))
                        .toList(),
                millis(given.remindEvery(), "remindEvery"),
                given.latch());
    }

    private long millis(ConditionDefinition.@Nullable Interval interval, String key) {
        if (interval == null) {
            return 0;
        }
        Duration value = interval.value();
        if (value.compareTo(Duration.ofMillis(1)) < 0 || value.compareTo(LONGEST_INTERVAL) > 0) {
            problems.add(interval.place().error("'" + key + "' must be from 1ms to 100 years", null));
            return 0;
        }
        return value.toMillis();
    }

    private void checkRise(ConditionDefinition.Step step, ConditionDefinition of) {
        if (step.to().compareTo(of.severity()) <= 0) {
            problems.add(step.place()
                    .error(
                            "an escalation must raise the severity, and the condition's own is "
                                    + of.severity().label(),
                            "give 'to' a higher severity, or the condition a lower one"));
        } else if (of.lifecycle().escalate().stream().anyMatch(other -> comesFirst(other, step))) {
            problems.add(step.place()
                    .warning(
                            "an earlier 'after' has made the severity at least this, so this step tells nobody",
                            "to tell again, use remindEvery"));
        }
    }

    private static boolean comesFirst(ConditionDefinition.Step first, ConditionDefinition.Step later) {
        return first.after() != null
                && later.after() != null
                && first.after().value().compareTo(later.after().value()) < 0
                && first.to().compareTo(later.to()) >= 0;
    }

    private void checkPlaceholders(Located message, FormulaTemplate when) {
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

    private void checkTags(Located message) {
        TAG_IN_MESSAGE.matcher(message.value()).results().forEach(use -> {
            Located tag = message.part(use.start(1), use.end(1));
            try {
                TagPattern.parse(use.group(1));
                MqttWildcards.warnOf(tag, problems);
                Spelling.checkTag(
                        use.group(1), tags.forFormulae(), (problem, fix) -> problems.add(tag.warning(problem, fix)));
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

    private void checkDevice(ConditionDefinition.ListedDevice device, FormulaTemplate when) {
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
