package org.tagformula.drools.internal.kie;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.tagformula.drools.Deadline;
import org.tagformula.drools.internal.plan.drl.BuiltRule;

/**
 * Which of the application's rules can see the plugin's facts.
 *
 * @param groups the agenda and ruleflow groups of those that name one of the facts' types, and wait to be given the focus
 * @param autoFocusGroups the groups of those that take the focus themselves
 * @param named whether any rule names one
 * @param exists whether any rule can, if only by a pattern on {@code Object}
 */
record Audience(
        Set<String> groups,
        Set<String> autoFocusGroups,
        boolean named,
        boolean exists,
        boolean timed,
        boolean wantsDeadline) {
    static Audience among(List<BuiltRule> all) {
        List<BuiltRule> naming =
                all.stream().filter(rule -> !rule.patterns().isEmpty()).toList();
        return new Audience(
                groupsOf(naming, false),
                groupsOf(naming, true),
                !naming.isEmpty(),
                !naming.isEmpty() || anyMatches(all, Object.class),
                !naming.isEmpty() && all.stream().anyMatch(BuiltRule::timed),
                anyMatches(all, Deadline.class));
    }

    private static Set<String> groupsOf(List<BuiltRule> rules, boolean autoFocus) {
        return rules.stream()
                .filter(rule -> !rule.group().equals("MAIN") && rule.autoFocus() == autoFocus)
                .map(BuiltRule::group)
                .collect(Collectors.toSet());
    }

    private static boolean anyMatches(List<BuiltRule> rules, Class<?> type) {
        return rules.stream().anyMatch(rule -> rule.typesMatched().contains(type.getName()));
    }
}
