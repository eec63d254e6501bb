package org.tagformula.drools.internal.kie;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.kiebase.AfterRuleAddedEvent;
import org.kie.api.event.kiebase.AfterRuleRemovedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.kie.api.event.kiebase.KieBaseEventListener;
import org.kie.api.runtime.KieSession;
import org.tagformula.drools.internal.plan.drl.BuiltRule;

/**
 * What the sessions of one rulebase share: its rules, followed through every edit, and the right to edit them. Asking the
 * rulebase for its rules while they fire could deadlock with an edit.
 */
public final class SharedRules extends DefaultKieBaseEventListener {
    /** A session on these rules. */
    public interface Follower {
        void rulesChanged();

        /** Called when an attempt to edit is over, for which the session may have stopped firing. */
        void editEnded();
    }

    private final KieBase base;
    private final Map<List<String>, BuiltRule> rules = new LinkedHashMap<>();
    private final Set<Follower> followers = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable KieSession> editor = new AtomicReference<>();

    private SharedRules(KieBase base) {
        this.base = base;
    }

    public static synchronized SharedRules of(KieBase base) {
        for (KieBaseEventListener listener : base.getKieBaseEventListeners()) {
            if (listener instanceof SharedRules shared) {
                return shared;
            }
        }
        SharedRules shared = new SharedRules(base);
        base.addEventListener(shared);
        shared.reread();
        return shared;
    }

    /** Makes the rulebase ready for one more session. */
    public void prepare() {
        DroolsInternals.betweenEdits(base, () -> {
            reread();
            synchronized (this) {
                RuleGuards.install(base);
            }
        });
    }

    /** Reads the rules from the rulebase, which does not tell of every edit. */
    private void reread() {
        List<Rule> present = BuiltRules.rulesOf(base);
        synchronized (this) {
            rules.clear();
            present.forEach(rule -> rules.put(key(rule), BuiltRules.describe(rule)));
        }
    }

    public synchronized List<BuiltRule> rules() {
        return List.copyOf(rules.values());
    }

    public Set<Follower> followers() {
        return followers;
    }

    @Override
    public void afterRuleAdded(AfterRuleAddedEvent event) {
        change(event.getRule(), BuiltRules.describe(event.getRule()));
    }

    @Override
    public void afterRuleRemoved(AfterRuleRemovedEvent event) {
        change(event.getRule(), null);
    }

    private void change(Rule rule, @Nullable BuiltRule built) {
        if (!PluginRules.isPluginRule(rule)) {
            synchronized (this) {
                rules.compute(key(rule), (same, old) -> built);
            }
            followers.forEach(Follower::rulesChanged);
        }
    }

    private static List<String> key(Rule rule) {
        return List.of(rule.getPackageName(), rule.getName());
    }

    /** Returns whether a session should stop firing, because another is waiting to edit. */
    public boolean isEditedByOtherThan(KieSession session) {
        KieSession current = editor.get();
        return current != null && !current.equals(session);
    }

    /**
     * From a session's consequence, has an edit run when that firing ends. Once Drools has an edit, it stops every session
     * until the last has finished firing, so it is given this one only when all of the others have been seen at rest.
     *
     * @return the edit's outcome, or null if another session did not come to rest in time
     */
    public @Nullable CompletableFuture<Void> tryEdit(KieSession session, Duration patience, Runnable edit) {
        if (!editor.compareAndSet(null, session)) {
            return null;
        }
        List<KieSession> busy = new ArrayList<>(base.getKieSessions());
        long start = System.nanoTime();
        for (busy.remove(session);
                busy.removeIf(Agendas::isAtRest) || !busy.isEmpty();
                LockSupport.parkNanos(100_000)) {
            if (!busy.isEmpty() && System.nanoTime() - start > patience.toNanos()) {
                endEdit();
                return null;
            }
        }
        CompletableFuture<Void> outcome = new CompletableFuture<>();
        Runnable handOver = () -> DroolsInternals.betweenFirings(base, () -> run(edit, outcome));
        if (!Agendas.isInFireAllRules(session)) {
            // Drools would make this thread wait for itself to halt.
            new Thread(handOver, "tagformula-reload").start();
        } else {
            handOver.run();
        }
        return outcome;
    }

    private void run(Runnable edit, CompletableFuture<Void> outcome) {
        try {
            edit.run();
            reread();
            outcome.complete(null);
        } catch (RuntimeException | Error e) {
            outcome.completeExceptionally(e);
        }
        followers.forEach(Follower::rulesChanged);
        endEdit();
    }

    private void endEdit() {
        editor.set(null);
        followers.forEach(Follower::editEnded);
    }
}
