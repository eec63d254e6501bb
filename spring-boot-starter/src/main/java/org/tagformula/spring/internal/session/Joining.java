package org.tagformula.spring.internal.session;

import org.kie.api.runtime.KieSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.spring.FormulaSessionCustomizer;
import org.tagformula.spring.FormulasDueEvent;
import org.tagformula.spring.internal.SetupException;

/** Refuses {@code formula.drools.join} where it cannot apply, and otherwise tells the application when to fire. */
final class Joining implements FormulaSessionCustomizer, ApplicationListener<ContextRefreshedEvent> {
    private static final Logger LOG = LoggerFactory.getLogger(Joining.class);

    private final ApplicationContext context;
    private final FormulasDueEvent due;
    private volatile boolean listening;

    Joining(ApplicationContext context) {
        if (!context.containsLocalBean("formulaSessionHost")) {
            throw new SetupException(
                    "formula.drools.join is set, but the starter runs no session: the rules run on Kafka, or in the"
                            + " application's own FormulaSession bean.",
                    "Remove the property. To have a FormulaSession of your own join, make it with TagFormula.join.");
        }
        KieSession theirs = new DroolsBeans(context).session();
        if (theirs == null) {
            throw new SetupException(
                    "formula.drools.join is set, but the application has no KieSession bean, so nobody would fire the rules.",
                    "Define the session that the application fires as a bean, or remove the property.");
        }
        if (!theirs.equals(new DroolsBeans(context).session())) {
            throw new SetupException(
                    "formula.drools.join is set, but each use of the KieSession bean makes another session, so nobody would fire the joined one.",
                    "Make the bean a singleton, or remove the property.");
        }
        this.context = context;
        this.due = new FormulasDueEvent(theirs);
    }

    @Override
    public void customize(SessionBuilder builder) {
        builder.onDue(() -> {
            if (listening) {
                context.publishEvent(due);
            }
        });
    }

    /** The session's start is due before Spring has registered the listeners, and it says so only once. */
    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (event.getApplicationContext().equals(context)) {
            listening = true;
            try {
                context.publishEvent(due);
            } catch (RuntimeException e) {
                // A rule that throws on a restored fact would otherwise stop every start.
                LOG.warn("A listener failed on the first FormulasDueEvent", e);
            }
        }
    }
}
