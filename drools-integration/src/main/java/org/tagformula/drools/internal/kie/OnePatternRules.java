package org.tagformula.drools.internal.kie;

import org.drools.core.common.InternalAgenda;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.AlphaTerminalNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.Tuple;
import org.drools.core.rule.consequence.InternalMatch;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;
import org.kie.internal.event.rule.RuleEventListener;
import org.kie.internal.event.rule.RuleEventManager;

/**
 * Mends two faults in the short cut that Drools takes for a rule with one pattern. Both show when a fact is updated, as
 * the plugin's are at each new result.
 */
public final class OnePatternRules extends DefaultAgendaEventListener implements RuleEventListener {
    /** Drools 8.44.0 and 9.44.0 keep no list of dormant matches. */
    private static final boolean LEAKS = Members.fieldsOf(RuleExecutor.class).stream()
            .anyMatch(field -> field.getName().equals("dormantMatches"));

    private final KieSession session;

    private OnePatternRules(KieSession session) {
        this.session = session;
    }

    /** Mends a session, and returns what undoes that. */
    public static Runnable mend(KieSession session) {
        OnePatternRules mends = new OnePatternRules(session);
        session.addEventListener(mends);
        if (LEAKS) {
            ((RuleEventManager) session).addEventListener(mends);
        }
        return () -> {
            session.removeEventListener(mends);
            ((RuleEventManager) session).removeEventListener(mends);
        };
    }

    /** Drools forgets {@code auto-focus} when an update renews a match, and before 10.2 also when it makes one. */
    @Override
    public void matchCreated(MatchCreatedEvent event) {
        RuleAgendaItem rule = ((InternalMatch) event.getMatch()).getRuleAgendaItem();
        if (rule.getRule().getAutoFocus()
                && !rule.getAgendaGroup().isActive()
                && event.getMatch().getObjects().stream().anyMatch(WorkingMemory::isPluginFact)) {
            InternalAgenda agenda = ((InternalWorkingMemory) session).getAgenda();
            agenda.getAgendaGroupsManager().setFocus(rule.getAgendaGroup());
            agenda.haltGroupEvaluation();
        }
    }

    /** A match that is not marked as deleted stays on its rule's dormant list for ever: one for each episode of an alarm. */
    @Override
    public void onDeleteMatch(Match match) {
        if (match instanceof RuleTerminalNodeLeftTuple tuple
                && tuple.getStagedType() == Tuple.NONE
                && tuple.getTerminalNode().getLeftTupleSource() instanceof AlphaTerminalNode
                && isListed(tuple)) {
            tuple.setStagedType(Tuple.DELETE);
        }
    }

    /** Returns whether a match is on its rule's active or dormant list; one that no-loop held back is on neither. */
    private static boolean isListed(RuleTerminalNodeLeftTuple tuple) {
        if (tuple.getMemory() != null || Members.read(tuple, "previous") != null) {
            return true;
        }
        RuleAgendaItem rule = tuple.getRuleAgendaItem();
        return rule != null
                && tuple.equals(Members.call(Members.call(rule.getRuleExecutor(), "getDormantMatches"), "getFirst"));
    }
}
