package org.tagformula.drools;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.kiebase.AfterRuleAddedEvent;
import org.kie.api.event.kiebase.AfterRuleRemovedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.plan.drl.BuiltRule;

/** Follows a rulebase's rules as they are edited. Asking the rulebase while rules fire could deadlock with an edit. */
final class RuleTracker extends DefaultKieBaseEventListener {
    private final Map<List<String>, BuiltRule> rules = Collections.synchronizedMap(new LinkedHashMap<>());
    private final Runnable onEdit;

    RuleTracker(Runnable onEdit) {
        this.onEdit = onEdit;
    }

    void load(KieBase base) {
        DroolsInternals.rulesOf(base).forEach(rule -> rules.put(key(rule), DroolsInternals.describe(rule)));
    }

    List<BuiltRule> rules() {
        return List.copyOf(rules.values());
    }

    @Override
    public void afterRuleAdded(AfterRuleAddedEvent event) {
        if (!TagFormula.isPluginRule(event.getRule())) {
            rules.put(key(event.getRule()), DroolsInternals.describe(event.getRule()));
            onEdit.run();
        }
    }

    @Override
    public void afterRuleRemoved(AfterRuleRemovedEvent event) {
        if (rules.remove(key(event.getRule())) != null) {
            onEdit.run();
        }
    }

    private static List<String> key(Rule rule) {
        return List.of(rule.getPackageName(), rule.getName());
    }
}
