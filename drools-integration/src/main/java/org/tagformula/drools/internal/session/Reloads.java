package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.kie.SharedRules;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.drl.BuiltRule;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;
import org.tagformula.drools.internal.plan.text.Located;

/** Keeps a session's plan in step with its rules and conditions. Reloads are checked, and then apply, in call order. */
final class Reloads {
    /** How long alarms wait for the other sessions to stop firing: at a reload's first try, and at each later one. */
    private static final Duration FIRST_PATIENCE = Duration.ofSeconds(1);

    private static final Duration PATIENCE = Duration.ofMillis(100);

    private record Checked(Conditions conditions, List<BuiltRule> rules, Plan plan) {}

    /** A reload. One that replaces the rules too is checked once they are in. */
    private record Request(
            Conditions conditions,
            @Nullable Checked checked,
            @Nullable BuiltRulebase rules,
            CompletableFuture<Void> applied) {}

    private final KieSession session;
    private final SharedRules shared;
    private final @Nullable BuiltRulebase own;
    private final FormulaCompiler compiler;
    private final Consumer<Diagnostic> warningListener;
    private final Deque<Request> requests = new ArrayDeque<>();
    private volatile Checked current;
    private final AtomicBoolean rulesChanged = new AtomicBoolean();

    // The thread that fires the rules owns these.
    private @Nullable CompletableFuture<Void> swap;
    private final List<String> swapFaults = new ArrayList<>();
    private long retryAt;

    /** How many reloads have been passed by, because another session would not stop firing. */
    private final AtomicInteger putOff = new AtomicInteger();

    private boolean retrying;

    /** Checks the rules and the first conditions. A rulebase's builder has already told of its warnings. */
    Reloads(
            KieSession session,
            SharedRules shared,
            @Nullable BuiltRulebase own,
            Conditions first,
            SessionOptions options) {
        this.session = session;
        this.shared = shared;
        this.own = own;
        this.compiler = Plan.compilerFor(options.limits());
        this.warningListener = options.warningListener();
        this.current = check(first, null, own == null ? warningListener : warning -> {});
    }

    Plan plan() {
        return current.plan();
    }

    /** Checks conditions against the rules that the earlier reloads leave. The caller then queues its place. */
    CompletableFuture<Void> request(Conditions conditions) {
        for (Consumer<Diagnostic> listener = warningListener; ; listener = warning -> {}) {
            Checked checked = check(conditions, comingRules(), listener);
            synchronized (this) {
                if (checked.rules().equals(rulesOf(comingRules()))) {
                    return add(new Request(conditions, checked, null, new CompletableFuture<>()));
                }
            }
        }
    }

    CompletableFuture<Void> request(BuiltRulebase replacement) {
        if (own == null) {
            throw new IllegalStateException(
                    "this session's rules are the application's; use TagFormula.updateToVersion on their container");
        }
        own.rules().requireReplaceableBy(replacement.rules());
        return add(new Request(replacement.conditions(), null, replacement, new CompletableFuture<>()));
    }

    private synchronized CompletableFuture<Void> add(Request request) {
        requests.add(request);
        return request.applied();
    }

    private synchronized @Nullable BuiltRulebase comingRules() {
        return requests.stream()
                .map(Request::rules)
                .filter(Objects::nonNull)
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    private List<BuiltRule> rulesOf(@Nullable BuiltRulebase coming) {
        return coming == null ? shared.rules() : coming.described();
    }

    /** Compiles a formula that no rule names, with the tags as they are declared now. */
    FormulaTemplate compile(String text) {
        List<Diagnostic> problems = new ArrayList<>();
        Located place = Located.in("formula", text);
        FormulaTemplate template =
                FormulaTemplate.compile(place, compiler, plan().conditions().tags(), null, problems);
        if (template != null) {
            template.requireDeviceTag(place, plan().conditions().tags(), problems);
        }
        Diagnostics.requireNoError(problems);
        return Objects.requireNonNull(template);
    }

    private Checked check(Conditions conditions, @Nullable BuiltRulebase coming, Consumer<Diagnostic> onWarning) {
        List<Diagnostic> problems = new ArrayList<>();
        Checked checked = compile(conditions, coming, problems);
        Diagnostics.requireNoError(problems).forEach(onWarning);
        return checked;
    }

    private Checked compile(Conditions conditions, @Nullable BuiltRulebase coming, List<Diagnostic> problems) {
        List<BuiltRule> rules = rulesOf(coming);
        ClassLoader classes = DroolsInternals.classLoaderOf(
                coming == null ? session.getKieBase() : coming.rules().base());
        return new Checked(
                conditions,
                rules,
                Plan.compile(conditions, rules, classes, compiler, RuleFormulae.Places.BY_RULE_NAME, problems));
    }

    boolean mustGiveWay() {
        return shared.isEditedByOtherThan(session);
    }

    /** At the next reload's place, starts to replace the rules if need be. Returns false while that is under way. */
    boolean makeReady() {
        BuiltRulebase replacement = next().rules();
        if (replacement != null && swap == null && (!retrying || System.nanoTime() - retryAt >= 0)) {
            if (mustGiveWay()) {
                return false;
            }
            swap = shared.tryEdit(
                    session,
                    retrying ? PATIENCE : FIRST_PATIENCE,
                    () -> Objects.requireNonNull(own).rules().replaceBy(replacement.rules(), swapFaults::add));
            if (swap == null && mustGiveWay()) {
                return false;
            }
            retrying = swap == null;
            retryAt = System.nanoTime() + 2 * PATIENCE.toNanos();
        }
        return swap == null || swap.isDone();
    }

    private synchronized Request next() {
        return requests.element();
    }

    /** Returns what applies the next reload, once it is ready. If its rules could not be put in yet, it is put off. */
    Consumer<Monitor> take() {
        Request request = next();
        CompletableFuture<Void> swapped = swap;
        swap = null;
        if (request.rules() != null && swapped == null) {
            putOff.incrementAndGet();
            return monitor -> {};
        }
        Throwable failure = swapped == null
                ? null
                : swapped.handle((nothing, thrown) -> thrown).join();
        return monitor -> {
            swapFaults.forEach(monitor::report);
            swapFaults.clear();
            if (failure == null) {
                follow(monitor, request.conditions(), request.checked());
                request.applied().complete(null);
            } else {
                monitor.report("the reload failed: " + failure.getMessage());
                request.applied().completeExceptionally(failure);
            }
            synchronized (this) {
                requests.remove();
            }
        };
    }

    boolean hasPutOff() {
        return putOff.get() > 0;
    }

    void retryPutOff(Consumer<Input> queue) {
        for (; putOff.get() > 0 && System.nanoTime() - retryAt >= 0; putOff.decrementAndGet()) {
            queue.accept(new Input.Reload());
        }
    }

    void followFirstPlan(Monitor monitor) {
        follow(monitor, current.conditions(), current);
    }

    /** Returns whether {@link #followRules} is yet to be queued for an edit of the rules. */
    boolean noteRulesChanged() {
        return !rulesChanged.getAndSet(true);
    }

    void followRules(Monitor monitor) {
        rulesChanged.set(false);
        if (!current.rules().equals(shared.rules())) {
            follow(monitor, current.conditions(), null);
        }
    }

    /** Drools has already taken the rules, so a bad one can only be reported; all that is good runs. */
    private void follow(Monitor monitor, Conditions conditions, @Nullable Checked checked) {
        List<Diagnostic> problems = new ArrayList<>();
        current = checked != null && checked.rules().equals(shared.rules())
                ? checked
                : compile(conditions, null, problems);
        problems.stream()
                .filter(Diagnostic::isError)
                .forEach(problem -> monitor.report(
                        "an edited rule cannot fire, and TagFormula.updateToVersion would have refused it: "
                                + problem));
        monitor.follow(current.plan());
    }
}
