package org.tagformula.drools.internal.kie;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.internal.plan.Footprint;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.devices.ComputedInputs;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.drl.BuiltRule;

/** A rulebase, with what is needed to edit it and to divide it among sessions. */
public record BuiltRulebase(
        ReloadableRules rules,
        List<BuiltRule> described,
        Conditions conditions,
        List<Footprint> footprints,
        ComputedTags computed,
        List<Diagnostic> warnings,
        Share share)
        implements Rulebase {
    public static BuiltRulebase of(Rulebase rulebase) {
        return (BuiltRulebase) rulebase;
    }

    /** Returns it for a session that runs only a share. A saved instance outside the share stops, as after an edit. */
    public BuiltRulebase only(Share part) {
        return new BuiltRulebase(rules, described, conditions, footprints, computed, warnings, part);
    }

    @Override
    public KieBase kieBase() {
        if (rules.isReplaced()) {
            // The base now holds other rules, which were never checked against these conditions.
            throw new IllegalStateException("a session has replaced this rulebase's rules by a reload;"
                    + " use the rulebase that it reloaded, or build this one again");
        }
        return rules.base();
    }

    @Override
    public Set<String> tagsRead() {
        Set<String> read = new LinkedHashSet<>();
        footprints.forEach(footprint -> read.addAll(ComputedInputs.of(computed, footprint.tags(), false)));
        return Collections.unmodifiableSet(read);
    }

    @Override
    public String toString() {
        return "Rulebase[" + footprints.size() + " formulae and conditions]";
    }
}
