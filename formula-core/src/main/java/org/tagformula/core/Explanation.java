package org.tagformula.core;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Why a formula had its result at one moment: the value of every tag and sub-expression.
 *
 * @param steps the whole formula first, and each sub-expression followed by its parts; literals are left out
 */
public record Explanation(List<Step> steps) {
    private static final int DEEPEST_INDENT = 20;

    /**
     * One sub-expression.
     *
     * @param depth how many sub-expressions enclose it
     * @param text how the formula spells it, shortened if it is long
     * @param tag the name of the tag, if it reads one; placeholders are filled in
     * @param value its value: a {@link Double}, {@link Boolean}, {@link String} or null
     * @param since for {@code conditionHoldsFor} and {@code tagIsNAFor}, since when the condition has been met
     * @param error why it has no result, on a tag that is to blame and on the expression that it spoils
     */
    public record Step(
            int depth,
            String text,
            @Nullable String tag,
            @Nullable Object value,
            @Nullable Instant since,
            @Nullable String error) {
        /** Returns the sub-expression and its value, on one line. */
        @Override
        public String toString() {
            return (tag == null ? text : "tag " + Values.toLiteral(tag))
                    + (error == null ? " is " + Values.toLiteral(value) : " is in error: " + error)
                    + (since == null ? "" : " (met since " + since + ")");
        }
    }

    /** Copies the steps. */
    public Explanation {
        steps = List.copyOf(steps);
    }

    /** Returns the value of each tag that the formula reads, in order of first mention. */
    public Map<String, @Nullable Object> tags() {
        Map<String, @Nullable Object> tags = new LinkedHashMap<>();
        for (Step step : steps) {
            if (step.tag() != null) {
                tags.put(step.tag(), step.value());
            }
        }
        return tags;
    }

    /** Returns one indented line for each step. */
    @Override
    public String toString() {
        return steps.stream()
                .map(step -> "  ".repeat(Math.min(step.depth(), DEEPEST_INDENT)) + step)
                .collect(Collectors.joining("\n"));
    }
}
