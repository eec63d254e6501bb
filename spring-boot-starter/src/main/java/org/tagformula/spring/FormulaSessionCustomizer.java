package org.tagformula.spring;

import org.tagformula.drools.SessionBuilder;

/** A bean that sets options of the auto-configured session, after the properties have been applied. */
@FunctionalInterface
public interface FormulaSessionCustomizer {
    /** Sets options before the session starts. */
    void customize(SessionBuilder builder);
}
