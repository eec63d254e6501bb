package org.tagformula.drools.internal.plan.conditions;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.plan.spel.SpelText;

/** Feeds one tag from the facts of one class. */
public record FactBinding(Class<?> type, SpelText tag, SpelText value) {
    /** Returns the binding, or null after adding the errors that reject it. */
    static @Nullable FactBinding compile(
            Definitions.BindingDefinition definition, ClassLoader classes, List<Diagnostic> problems) {
        Class<?> type = definition.type() != null
                ? definition.type()
                : load(definition.typeName().value(), classes);
        if (type == null) {
            Diagnostic missing = definition
                    .typeName()
                    .error(
                            "there is no class " + definition.typeName().value(),
                            "give its full name, and put it on the class path");
            if (!problems.contains(missing)) {
                problems.add(missing);
            }
            return null;
        }
        SpelText tag = SpelText.template(definition.tag(), type, problems);
        SpelText value = SpelText.expression(definition.value(), type, problems);
        return tag == null || value == null ? null : new FactBinding(type, tag, value);
    }

    /** Loads a class; a nested one may be named with dots, as Java source names it. */
    private static @Nullable Class<?> load(String name, ClassLoader classes) {
        for (StringBuilder binary = new StringBuilder(name); ; binary.setCharAt(binary.lastIndexOf("."), '$')) {
            try {
                // Class.forName would go on giving the first definition of a type that Drools has defined anew.
                return classes.loadClass(binary.toString());
            } catch (ClassNotFoundException | LinkageError e) {
                if (binary.lastIndexOf(".") < 0) {
                    return null;
                }
            }
        }
    }

    /** Returns the tag that a fact feeds, or throws if a part of its name is null or fails. */
    public String tagOf(Object fact) {
        return tag.fill(fact, (part, failure) -> {
            throw new IllegalArgumentException(
                    "#{" + part + "} in a tag's name " + (failure == null ? "is null" : "failed: " + failure));
        });
    }
}
