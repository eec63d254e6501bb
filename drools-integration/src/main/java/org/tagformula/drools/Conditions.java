package org.tagformula.drools;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.drools.internal.plan.Log;
import org.tagformula.drools.internal.plan.conditions.ConditionDefinition;
import org.tagformula.drools.internal.plan.conditions.ConditionsYaml;
import org.tagformula.drools.internal.plan.conditions.Definitions;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;

/**
 * Tag declarations, notification conditions and fact bindings, from files or from Java. It is immutable. Its formulae
 * and expressions are checked when it is built into a {@link Rulebase}, attached or reloaded. Only these methods make one.
 */
public interface Conditions {
    // No default methods: they would make two threads able to deadlock on initialising this and its implementation.

    /** Declares and defines nothing. */
    Conditions NONE = builder().build();

    /**
     * Reads a conditions file.
     *
     * @throws FormulaException with file, line and column, if its YAML or its keys are wrong
     * @throws UncheckedIOException if it cannot be read
     */
    static Conditions read(Path file) {
        List<Diagnostic> problems = new ArrayList<>();
        return parse(SourceFile.decode(file.toString(), SourceFile.bytesOf(file), problems), problems);
    }

    /** Reads the text of a conditions file like {@link #read}; the name is for messages. */
    static Conditions parse(String name, String yaml) {
        return parse(SourceFile.of(name, yaml), new ArrayList<>());
    }

    private static Conditions parse(SourceFile file, List<Diagnostic> problems) {
        Definitions definitions = Definitions.growing();
        ConditionsYaml.readFile(file, problems, root -> ConditionsYaml.readDocument(root, definitions));
        Diagnostics.requireNoError(problems).forEach(Log::warn);
        return definitions.copy();
    }

    /** Starts an empty set, to be filled from Java. */
    static Builder builder() {
        return new Builder();
    }

    /** Returns the notification conditions, in order of definition. */
    List<Condition> conditions();

    /** Returns what is declared of each tag, by its name or by a pattern. */
    TagDeclarations tags();

    /** Gathers the parts of a {@link Conditions}. */
    final class Builder {
        private final Definitions definitions = Definitions.growing();

        private Builder() {}

        /**
         * Declares a tag by its name, or many by a pattern such as {@code {pump}/flow}.
         *
         * @throws IllegalArgumentException if a brace is neither doubled nor part of a placeholder
         */
        public Builder tag(String pattern, TagSpec spec) {
            return declare(pattern, spec, null);
        }

        /**
         * Defines a tag, or many by a pattern, as the result of a formula. The formula may use the pattern's placeholders.
         *
         * @throws IllegalArgumentException if a brace in the pattern is neither doubled nor part of a placeholder
         */
        public Builder computedTag(String pattern, String formula) {
            return declare(pattern, TagSpec.UNDECLARED, formula);
        }

        /** Like {@link #computedTag(String, String)}, for a formula whose result must have a type. */
        public Builder computedTag(String pattern, String formula, ValueType type) {
            return declare(pattern, TagSpec.of(type), formula);
        }

        private Builder declare(String pattern, TagSpec spec, @Nullable String formula) {
            TagPattern.parse(pattern);
            Located text = formula == null ? null : Located.in("tag \"" + pattern + "\", formula", formula);
            definitions
                    .tagDefinitions()
                    .add(new Definitions.TagDefinition(Located.in("a tag declared in Java", pattern), spec, text));
            return this;
        }

        /** Adds a condition. */
        public Builder condition(Condition condition) {
            definitions.conditionDefinitions().add((ConditionDefinition) condition);
            return this;
        }

        /**
         * Lets the session's facts of a class feed a tag with their present state. Deleting one makes its tag null.
         *
         * @param tag a Spring Expression Language template over the fact, such as <code>#{id}/flow</code>
         * @param value an expression over the fact
         */
        public Builder fact(Class<?> type, String tag, String value) {
            return bind(type, tag, value, false, null);
        }

        /**
         * Like {@link #fact}, but each fact of the class is a reading, which stands when the fact is deleted or expires.
         * Its time is that of its insertion, or an event's {@code @timestamp}.
         */
        public Builder readingFact(Class<?> type, String tag, String value) {
            return bind(type, tag, value, true, null);
        }

        /**
         * Like {@link #readingFact(Class, String, String)}, for readings that carry their own time.
         *
         * @param time an expression over the fact, which gives a date and time, or milliseconds since 1970
         */
        public Builder readingFact(Class<?> type, String tag, String value, String time) {
            return bind(type, tag, value, true, time);
        }

        private Builder bind(Class<?> type, String tag, String value, boolean reading, @Nullable String time) {
            String origin = "a tag fed by " + type.getName();
            definitions
                    .bindings()
                    .add(new Definitions.BindingDefinition(
                            Located.in(origin, type.getName()),
                            type,
                            Located.in(origin, tag),
                            Located.in(origin, value),
                            reading,
                            time == null ? null : Located.in(origin, time)));
            return this;
        }

        /** Adds all that another set has. */
        public Builder addAll(Conditions conditions) {
            definitions.addAll(Definitions.of(conditions));
            return this;
        }

        /** Returns what has been added so far. */
        public Conditions build() {
            return definitions.copy();
        }
    }
}
