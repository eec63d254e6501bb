package org.tagformula.spring;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.time.SessionPseudoClock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.spring.internal.SetupException;

/** Starts the session on the Drools parts that the application has, or else on its rule files, and later stops it. */
final class SessionHost implements SmartLifecycle, ApplicationListener<ContextClosedEvent>, DisposableBean {
    private static final Logger LOG = LoggerFactory.getLogger(SessionHost.class);
    /** Below the web server's and every message listener's, so that readings stop first. */
    private static final int PHASE = Integer.MIN_VALUE / 2;

    private final ApplicationContext context;
    private final RuleSource rules;
    private final BeanGlobals globals;
    private final FormulaSession session;
    /** The rule files as they were before they were first read. */
    private final List<String> firstVersion;

    /** The conditions of the application's own rulebase, or null if the rules are built from the files. */
    private @Nullable Conditions ofApplication;

    private @Nullable KieSession owned;
    private volatile boolean running;
    private volatile boolean closing;

    SessionHost(ApplicationContext context, RuleSource rules, SessionBuilder builder, @Nullable Instant pseudoStart) {
        this.context = context;
        this.rules = rules;
        this.globals = new BeanGlobals(context);
        this.firstVersion = rules.version();
        KieSession theirs = bean(KieSession.class);
        Rulebase rulebase = bean(Rulebase.class);
        owned = theirs != null ? null : newKieSession(rulebase, pseudoStart != null);
        KieSession existing = theirs != null ? theirs : owned;
        if (existing == null) {
            if (pseudoStart != null) {
                builder.pseudoClock(pseudoStart);
            }
            session = builder.prepare(this::requireGlobals).start(rules.load());
            return;
        }
        ofApplication = rulebase == null ? Conditions.NONE : rulebase.conditions();
        try {
            if (pseudoStart != null && existing.getSessionClock() instanceof SessionPseudoClock clock) {
                clock.advanceTime(
                        Math.max(0, pseudoStart.toEpochMilli() - clock.getCurrentTime()), TimeUnit.MILLISECONDS);
            }
            builder.prepare(theirs != null ? this::offerGlobals : this::requireGlobals);
            session = builder.attach(existing, conditionsWith(ofApplication));
        } catch (RuntimeException e) {
            disposeOwned();
            throw e;
        }
    }

    FormulaSession session() {
        return session;
    }

    List<String> firstVersion() {
        return firstVersion;
    }

    /** Reads the rules again; if they are rejected, it throws and the old ones run on. */
    void reload() {
        if (ofApplication != null) {
            session.reload(conditionsWith(ofApplication));
            return;
        }
        Rulebase rulebase = rules.load();
        globals.require(rulebase.kieBase(), session.kieSession());
        session.reload(rulebase);
    }

    private Conditions conditionsWith(Conditions others) {
        return Conditions.builder()
                .addAll(others)
                .addAll(rules.loadConditions())
                .build();
    }

    private @Nullable KieSession newKieSession(@Nullable Rulebase rulebase, boolean pseudo) {
        KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
        configuration.setOption(pseudo ? ClockTypeOption.PSEUDO : ClockTypeOption.REALTIME);
        KieBase base = rulebase != null ? rulebase.kieBase() : bean(KieBase.class);
        if (base != null) {
            return base.newKieSession(configuration, null);
        }
        KieContainer container = bean(KieContainer.class);
        if (container == null) {
            return null;
        }
        if (container.getKieSessionModel(null) != null) {
            return pseudo ? container.newKieSession(configuration) : container.newKieSession();
        }
        Collection<String> bases = container.getKieBaseNames();
        try {
            base = bases.size() == 1 ? container.getKieBase(bases.iterator().next()) : container.getKieBase();
        } catch (RuntimeException e) {
            throw new SetupException(
                    "The KieContainer bean has no default among its bases " + bases + ".",
                    "Define the one that has the formulae as a KieBase bean.");
        }
        return base.newKieSession(configuration, null);
    }

    private void requireGlobals(KieSession kieSession) {
        kieSession.getGlobals().setDelegate(globals);
        globals.require(kieSession.getKieBase(), kieSession);
    }

    /** The application's own session may get its globals later, and may have a delegate of its own. */
    private void offerGlobals(KieSession kieSession) {
        List<String> missing = globals.resolve(kieSession.getKieBase(), kieSession);
        globals.getGlobalKeys().forEach(name -> kieSession.setGlobal(name, globals.get(name)));
        if (!missing.isEmpty()) {
            LOG.warn("No bean supplies these DRL globals, which are not set yet: {}", missing);
        }
    }

    /** Several beans with no primary among them are an error, as they are wherever Spring injects one. */
    private <T> @Nullable T bean(Class<T> type) {
        return context.getBeanProvider(type).getIfAvailable();
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        closing |= event.getApplicationContext().equals(context);
    }

    @Override
    public void start() {
        running = true;
    }

    /** Drains while the listeners' beans still exist. A context that is only stopped may start again. */
    @Override
    public void stop() {
        running = false;
        if (closing) {
            session.close();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    @Override
    public void destroy() {
        session.close();
        disposeOwned();
    }

    private void disposeOwned() {
        if (owned != null) {
            owned.dispose();
        }
    }
}
