package org.tagformula.drools.internal.plan.conditions;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.text.Located;

/** What conditions files and builders say, with the place of each word, before any of it is checked. */
public record Definitions(
        List<TagDefinition> tagDefinitions,
        List<ConditionDefinition> conditionDefinitions,
        List<BindingDefinition> bindings)
        implements Conditions {
    /** A tag's declaration, with a formula if it is computed. */
    public record TagDefinition(
            Located pattern, TagSpec spec, @Nullable Located formula) {
        boolean saysTheSameAs(TagDefinition other) {
            return spec.equals(other.spec) && formulaText().equals(other.formulaText());
        }

        private String formulaText() {
            return formula == null ? "" : formula.value();
        }
    }

    /**
     * One tag that a class feeds. A builder gives the class itself, and a file only its name.
     *
     * @param reading whether each fact is a reading, and not the present state of something
     * @param time the expression of a reading's own time
     */
    public record BindingDefinition(
            Located typeName,
            @Nullable Class<?> type,
            Located tag,
            Located value,
            boolean reading,
            @Nullable Located time) {}

    public static Definitions of(Conditions conditions) {
        return (Definitions) conditions;
    }

    /** Returns empty definitions to add to. */
    public static Definitions growing() {
        return new Definitions(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    @Override
    public List<Condition> conditions() {
        return List.copyOf(conditionDefinitions);
    }

    @Override
    public TagDeclarations tags() {
        return TagCheck.declare(tagDefinitions, FormulaCompiler.standard(), new ArrayList<>());
    }

    @Override
    public String toString() {
        return "Conditions" + conditions().stream().map(Condition::name).toList();
    }

    public void addAll(Definitions more) {
        tagDefinitions.addAll(more.tagDefinitions);
        conditionDefinitions.addAll(more.conditionDefinitions);
        bindings.addAll(more.bindings);
    }

    /** Returns a copy that cannot be added to. */
    public Definitions copy() {
        return new Definitions(List.copyOf(tagDefinitions), List.copyOf(conditionDefinitions), List.copyOf(bindings));
    }
}
