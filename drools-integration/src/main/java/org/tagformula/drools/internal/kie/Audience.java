package org.tagformula.drools.internal.kie;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.kie.api.definition.rule.Rule;
import org.tagformula.drools.Deadline;
import org.tagformula.drools.internal.plan.drl.BuiltRule;

/**
 * Which of the application's rules can see the plugin's facts.
 *
 * @param rules the names of those that name one of the facts' types
 * @param groups the agenda and ruleflow groups of those, if they wait to be given the focus
 * @param exists whether any rule can, if only by a pattern on {@code Object}
 */
record Audience(Set<String> rules, Set<String> groups, boolean exists, boolean wantsDeadline) {
    static Audience among(List<BuiltRule> all) {
        List<BuiltRule> naming =
                all.stream().filter(rule -> !rule.patterns().isEmpty()).toList();
        return new Audience(
                naming.stream().map(BuiltRule::name).collect(Collectors.toSet()),
                naming.stream()
                        .filter(rule -> !rule.group().equals("MAIN") && !rule.autoFocus())
                        .map(BuiltRule::group)
                        .collect(Collectors.toSet()),
                !naming.isEmpty() || anyMatches(all, Object.class),
                anyMatches(all, Deadline.class));
    }

    private static boolean anyMatches(List<BuiltRule> rules, Class<?> type) {
        return rules.stream().anyMatch(rule -> rule.typesMatched().contains(type.getName()));
    }

    boolean includes(Rule rule) {
        return rules.contains(rule.getName());
    }
}
