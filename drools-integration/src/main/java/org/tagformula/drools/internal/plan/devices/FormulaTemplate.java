package org.tagformula.drools.internal.plan.devices;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.ValueType;
import org.tagformula.drools.internal.plan.text.Located;

/** A compiled formula whose tags may have placeholders. A device is bound to the compiled form, never to the text. */
public record FormulaTemplate(CompiledFormula formula, Map<String, TagPattern> patterns, Set<String> placeholders) {
    /** Returns the template, or null after adding the errors that reject it. */
    public static @Nullable FormulaTemplate compile(
            Located text,
            FormulaCompiler compiler,
            DeclaredTags tags,
            @Nullable ValueType result,
            List<Diagnostic> problems) {
        List<Diagnostic> found = compiler.check(text.value(), tags.forFormulae(), result);
        found.forEach(problem -> problems.add(text.place(problem)));
        if (found.stream().anyMatch(Diagnostic::isError)) {
            return null;
        }
        CompiledFormula formula = compiler.compile(text.value(), tags.forFormulae(), result);
        Map<String, TagPattern> patterns = new LinkedHashMap<>();
        for (String tag : formula.tags()) {
            try {
                patterns.put(tag, TagPattern.parse(tag));
            } catch (IllegalArgumentException e) {
                problems.add(
                        text.part(tag).error(String.valueOf(e.getMessage()), "write {{ and }} for literal braces"));
            }
        }
        if (patterns.size() < formula.tags().size()) {
            return null;
        }
        FormulaTemplate template = of(formula, patterns);
        return template.requireSpellingsOf(template, text, problems) ? template : null;
    }

    /**
     * Adds an error for each placeholder that has a star here and none in another template, or the reverse, since one of
     * the two would miss devices. Returns whether there was none.
     */
    public boolean requireSpellingsOf(FormulaTemplate other, Located text, List<Diagnostic> problems) {
        int before = problems.size();
        for (String name : placeholders) {
            String wanted = other.spelling(name);
            patterns.values().stream()
                    .filter(pattern -> other.placeholders.contains(name)
                            && pattern.placeholders().contains(name))
                    .map(pattern -> pattern.spelling(name))
                    .filter(written -> !written.equals(wanted))
                    .findFirst()
                    .ifPresent(written ->
                            problems.add(text.part(written).error(spelledOtherwise(wanted), "write " + wanted)));
        }
        return problems.size() == before;
    }

    public static String spelledOtherwise(String spelling) {
        return "this placeholder is " + spelling + " in another tag, and it has a star in all of them or in none";
    }

    /** Returns a placeholder as the formula writes it: with a star, if some tag gives it one. */
    public String spelling(String placeholder) {
        boolean starred = patterns.values().stream().anyMatch(pattern -> placeholder.equals(pattern.starred()));
        return (starred ? "{*" : "{") + placeholder + "}";
    }

    /** Returns whether readings could give a device, as they cannot give kitchen/sink once an edit has dropped the star. */
    public boolean accepts(Map<String, String> device) {
        return device.entrySet().stream().allMatch(value -> accepts(value.getKey(), value.getValue()));
    }

    /** Returns whether a placeholder could take a value from a reading. */
    public boolean accepts(String placeholder, String value) {
        return patterns.values().stream().anyMatch(pattern -> pattern.accepts(placeholder, value));
    }

    /** Returns a template with no placeholders, whatever braces the formula's tags have. */
    public static FormulaTemplate literal(CompiledFormula formula) {
        return of(formula, formula.tags().stream().collect(Collectors.toMap(tag -> tag, TagPattern::literal)));
    }

    private static FormulaTemplate of(CompiledFormula formula, Map<String, TagPattern> patterns) {
        Set<String> placeholders = new TreeSet<>();
        patterns.values().forEach(pattern -> placeholders.addAll(pattern.placeholders()));
        return new FormulaTemplate(formula, patterns, placeholders);
    }

    /** Returns the patterns of the tags whose first reading starts a device: those with all of the placeholders. */
    public List<TagPattern> deviceTags() {
        return placeholders.isEmpty()
                ? List.of()
                : patterns.values().stream()
                        .filter(pattern -> pattern.placeholders().containsAll(placeholders))
                        .toList();
    }

    /** Adds an error if no reading could ever start a device, and a warning if computed tags seem to rule that out. */
    public void requireDeviceTag(Located text, DeclaredTags tags, List<Diagnostic> problems) {
        if (!placeholders.isEmpty() && deviceTags().isEmpty()) {
            problems.add(text.error(
                    "no tag has all of the placeholders " + placeholders + ", so no reading could start a device",
                    "use them together in one tag, or list the devices under 'each' in a conditions file"));
        } else if (!placeholders.isEmpty()
                && deviceTags().stream()
                        .allMatch(tag -> tags.computed()
                                .startingTags(Marks.tagOf(tag, ""))
                                .isEmpty())) {
            problems.add(text.warning(
                    "each tag with the placeholders " + placeholders
                            + " is computed without them, so no reading starts a device",
                    "read one of the device's own tags too, or list the devices under 'each' in a conditions file"));
        }
    }

    /** Returns the tags that it reads for a device. */
    public List<String> tagsOf(Map<String, String> device) {
        return patterns.values().stream().map(tag -> tag.fill(device)).toList();
    }

    /** Gives the tag that it reads for a device, from the tag's spelling in the formula. */
    public UnaryOperator<String> tagNames(Map<String, String> device) {
        return tag -> Objects.requireNonNull(patterns.get(tag)).fill(device);
    }
}
