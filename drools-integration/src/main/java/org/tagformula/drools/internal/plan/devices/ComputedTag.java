package org.tagformula.drools.internal.plan.devices;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ValueType;

/**
 * The definition of a tag by a formula.
 *
 * @param template its placeholders are those of the name, whether or not the formula uses them
 */
public record ComputedTag(String spelling, TagPattern name, FormulaTemplate template) {
    public static ComputedTag of(String spelling, FormulaTemplate formula) {
        TagPattern name = TagPattern.parse(spelling);
        return new ComputedTag(
                spelling,
                name,
                new FormulaTemplate(formula.formula(), formula.patterns(), new TreeSet<>(name.placeholders())));
    }

    /** Returns the patterns of the tags whose first reading starts it: those with all of its placeholders. */
    List<TagPattern> startingTags() {
        return template.placeholders().isEmpty()
                ? List.copyOf(template.patterns().values())
                : template.deviceTags();
    }

    /** Returns the pattern of a starting tag that its own name fits, if there is one. */
    public Optional<TagPattern> inputThatFitsIt() {
        return startingTags().stream()
                .filter(input -> !input.placeholders().isEmpty() && input.match(Marks.tagOf(name, "")) != null)
                .findFirst();
    }

    /** Returns its formula's type, or null if that is known only as it runs. */
    public @Nullable ValueType type() {
        Set<ValueType> types = template.formula().resultTypes();
        return types.size() == 1 ? types.iterator().next() : null;
    }
}
