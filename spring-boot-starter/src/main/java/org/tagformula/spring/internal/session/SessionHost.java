package org.tagformula.spring.internal.session;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.internal.session.Session;
import org.tagformula.spring.internal.Host;
import org.tagformula.spring.internal.Monitored;
import org.tagformula.spring.internal.rules.BeanGlobals;
import org.tagformula.spring.internal.rules.RuleSource;

/** Starts the session on the Drools parts that the application has, or else on its rule files, and later stops it. */
final class SessionHost extends Host implements Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(SessionHost.class);

    private final RuleSource rules;
    private final BeanGlobals globals;
    private final FormulaSession session;
    private final boolean joined;

    /** The conditions of the application's own rulebase, or null if the rules are built from the files. */
    private @Nullable Conditions ofApplication;

    private @Nullable KieSession owned;

    SessionHost(
            ApplicationContext context,
            RuleSource rules,
            SessionBuilder builder,
            @Nullable Instant pseudoStart,
            boolean joined) {
        super(context);
        this.rules = rules;
        this.joined = joined;
        this.globals = new BeanGlobals(context);
        DroolsBeans drools = new DroolsBeans(context);
        KieSession theirs = drools.session();
        owned = theirs != null ? null : drools.newSession(pseudoStart != null);
        KieSession existing = theirs != null ? theirs : owned;
        if (existing == null) {
            if (pseudoStart != null) {
                builder.pseudoClock(pseudoStart);
            }
            session = builder.prepare(this::requireGlobals).start(rules.load());
            return;
        }
        ofApplication = drools.conditions();
        try {
            if (pseudoStart != null && existing.getSessionClock() instanceof SessionPseudoClock clock) {
                clock.advanceTime(
                        Math.max(0, pseudoStart.toEpochMilli() - clock.getCurrentTime()), TimeUnit.MILLISECONDS);
            }
            builder.prepare(theirs != null ? this::offerGlobals : this::requireGlobals);
            Conditions conditions = conditionsWith(ofApplication);
            session = joined ? builder.join(existing, conditions) : builder.attach(existing, conditions);
        } catch (RuntimeException e) {
            disposeOwned();
            throw e;
        }
    }

    FormulaSession session() {
        return session;
    }

    @Override
    public String name() {
        return "drools";
    }

    @Override
    public @Nullable String problem() {
        return joined && ((Session) session).isOverdue()
                ? "alarms are late, because the application does not fire its KieSession; do so at each FormulasDueEvent"
                : null;
    }

    @Override
    public boolean isVital() {
        return true;
    }

    /** Reads the rules again; if they are rejected, it throws and the old ones run on. */
    void reload() {
        if (ofApplication == null) {
            Rulebase rulebase = rules.load();
            globals.require(rulebase.kieBase(), session.kieSession());
            session.reload(rulebase);
        } else if (joined) {
            ((Session) session).reloadAtNextFiring(conditionsWith(ofApplication));
        } else {
            session.reload(conditionsWith(ofApplication));
        }
    }

    private Conditions conditionsWith(Conditions others) {
        return Conditions.builder()
                .addAll(others)
                .addAll(rules.loadConditions())
                .build();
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

    @Override
    protected void drain() {
        session.close();
    }

    @Override
    public void destroy() {
        drain();
        disposeOwned();
    }

    private void disposeOwned() {
        if (owned != null) {
            owned.dispose();
        }
    }
}
