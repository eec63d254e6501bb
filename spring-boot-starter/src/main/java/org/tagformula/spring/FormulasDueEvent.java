package org.tagformula.spring;

import org.kie.api.runtime.KieSession;

/**
 * With {@code formula.drools.join}, tells the application to fire its rules, because a reading or a deadline is due.
 * The first is published when the context has started, and the others on a thread of the plugin's, when no firing is
 * under way. A listener may fire there and then, once the application has no facts half inserted.
 *
 * @param kieSession the application's session
 */
public record FormulasDueEvent(KieSession kieSession) {}
