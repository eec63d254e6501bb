package org.tagformula.drools;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;
import org.tagformula.drools.internal.conditions.CompiledConditions;
import org.tagformula.drools.internal.conditions.ConditionsBridge;
import org.tagformula.drools.internal.conditions.ConditionsYaml;
import org.tagformula.drools.internal.conditions.Definitions;
import org.tagformula.drools.internal.devices.TagPattern;
import org.tagformula.drools.internal.text.Located;
import org.tagformula.drools.internal.text.SourceFile;
import org.tagformula.drools.internal.text.YamlReader;

/**
 * Tag declarations, notification conditions and fact bindings, from files or from Java. It is immutable. Its formulae
 * and expressions are checked when it is built into a {@link Rulebase}, attached or reloaded.
 */
public final class Conditions {
    /** Declares and defines nothing. */
    public static final Conditions NONE = builder().build();

    static {
        ConditionsBridge.register(Conditions::new);
    }

    final Definitions definitions;

    Conditions(Definitions definitions) {
        this.definitions = definitions;
    }

    /**
     * Reads a conditions file.
     *
     * @throws FormulaException with file, line and column, if its YAML or its keys are wrong
     * @throws UncheckedIOException if it cannot be read
     */
    public static Conditions read(Path file) {
        List<Diagnostic> problems = new ArrayList<>();
        return parse(SourceFile.decode(file.toString(), SourceFile.bytesOf(file), problems), problems);
    }

    /** Reads the text of a conditions file like {@link #read}; the name is for messages. */
    public static Conditions parse(String name, String yaml) {
        return parse(SourceFile.of(name, yaml), new ArrayList<>());
    }

    private static Conditions parse(SourceFile file, List<Diagnostic> problems) {
        Definitions definitions = Definitions.growing();
        YamlReader.read(file, problems).forEach(root -> ConditionsYaml.readDocument(root, definitions));
        Plan.accept(problems).forEach(Faults::logWarning);
        return new Conditions(definitions);
    }

    /** Starts an empty set, to be filled from Java. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the notification conditions, in order of definition. */
    public List<Condition> conditions() {
        return definitions.conditions().stream().map(Condition::new).toList();
    }

    /** Returns what is declared of each tag, by its name or by a pattern. */
    public TagDeclarations tags() {
        return CompiledConditions.declare(definitions.tags(), new ArrayList<>());
    }

    /** Gathers the parts of a {@link Conditions}. */
    public static final class Builder {
        private final Definitions definitions = Definitions.growing();

        private Builder() {}

        /**
         * Declares a tag by its name, or many by a pattern such as {@code {pump}/flow}.
         *
         * @throws IllegalArgumentException if a brace is neither doubled nor part of a placeholder
         */
        public Builder tag(String pattern, TagSpec spec) {
            TagPattern.parse(pattern);
            definitions.tags().add(new Definitions.TagDefinition(Located.in("a tag declared in Java", pattern), spec));
            return this;
        }

        /** Adds a condition. */
        public Builder condition(Condition condition) {
            definitions.conditions().add(condition.definition);
            return this;
        }

        /**
         * Lets the session's facts of a class feed a tag.
         *
         * @param tag a Spring Expression Language template over the fact, such as <code>#{id}/flow</code>
         * @param value an expression over the fact
         */
        public Builder fact(Class<?> type, String tag, String value) {
            String origin = "a tag fed by " + type.getName();
            definitions
                    .bindings()
                    .add(new Definitions.BindingDefinition(
                            Located.in(origin, type.getName()),
                            type,
                            Located.in(origin, tag),
                            Located.in(origin, value)));
            return this;
        }

        /** Adds all that another set has. */
        public Builder addAll(Conditions conditions) {
            definitions.addAll(conditions.definitions);
            return this;
        }

        /** Returns what has been added so far. */
        public Conditions build() {
            Definitions copy = Definitions.growing();
            copy.addAll(definitions);
            return new Conditions(copy);
        }
    }
}
