package org.tagformula.drools.internal.plan.conditions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.text.Located;

/** All of a session's tag declarations, conditions and fact bindings, checked against each other. */
public record CompiledConditions(
        DeclaredTags tags, Map<String, CompiledCondition> conditions, List<FactBinding> bindings) {
    /** Returns what compiled, and adds every problem. */
    public static CompiledConditions compile(
            Definitions definitions, FormulaCompiler compiler, ClassLoader classes, List<Diagnostic> problems) {
        DeclaredTags tags = TagCheck.declare(definitions.tagDefinitions(), compiler, problems);
        Map<String, Located> names = new HashMap<>();
        Map<String, CompiledCondition> conditions = new LinkedHashMap<>();
        for (ConditionDefinition definition : definitions.conditionDefinitions()) {
            Located name = definition.nameText();
            Located earlier = names.putIfAbsent(name.value(), name);
            if (earlier != null) {
                problems.add(name.error(
                        "the condition '" + name.value() + "' is also defined in "
                                + earlier.file().name(),
                        "rename one of them"));
            }
            CompiledCondition condition = new ConditionCheck(compiler, tags, problems).compile(definition);
            if (condition != null) {
                conditions.put(condition.name(), condition);
            }
        }
        List<FactBinding> bindings = new ArrayList<>();
        for (Definitions.BindingDefinition definition : definitions.bindings()) {
            FactBinding binding = FactBinding.compile(definition, classes, problems);
            if (binding != null) {
                bindings.add(binding);
            }
        }
        return new CompiledConditions(tags, conditions, bindings);
    }
}
