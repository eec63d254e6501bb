package org.tagformula.drools;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieContainer;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.kie.PluginRules;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.drl.BuiltRule;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;
import org.tagformula.drools.internal.plan.text.Located;

/** Keeps a session's plan in step with its rules and conditions, from the start and through every edit. */
final class Editor {
    private record Checked(Conditions conditions, List<BuiltRule> rules, Plan plan) {}

    private final KieBase base;
    private final FormulaCompiler compiler;
    private final Consumer<Diagnostic> warningListener;
    private final Instants instants;
    private final Pump pump;
    private final Firing firing;
    private final FactFeed feed;
    private final RuleTracker tracker = new RuleTracker(this::scheduleEdit);
    private final AtomicBoolean editScheduled = new AtomicBoolean();
    private volatile Conditions conditions = Conditions.NONE;

    /** The plan that a reload checked on its caller's thread, which spares the firing thread from compiling it again. */
    private final AtomicReference<@Nullable Checked> lastChecked = new AtomicReference<>();

    private volatile DeclaredTags tags = new DeclaredTags();

    Editor(KieBase base, SessionBuilder options, Instants instants, Pump pump, Firing firing, FactFeed feed) {
        this.base = base;
        this.instants = instants;
        this.compiler = Plan.compilerFor(options.limits);
        this.warningListener = options.warningListener;
        this.pump = pump;
        this.firing = firing;
        this.feed = feed;
    }

    /** Checks the rules and the first conditions, and adds the plugin's rules, which restored facts need. */
    Plan prepare(Conditions first, boolean tellWarnings) {
        tracker.load(base);
        Plan plan = check(first, tellWarnings ? warningListener : warning -> {}).plan();
        conditions = first;
        PluginRules.install(base, plan.rules().groups());
        return plan;
    }

    void restore(Records saved, Plan plan) {
        instants.restore(saved, plan, compiler);
    }

    /** Starts the plan now. After a restore that is an edit, which comes after the downtime's deadlines. */
    void start(Plan plan) {
        base.addEventListener(tracker);
        pump.submit(() -> instants.roster.follow(plan));
        adopt(plan);
    }

    void stop() {
        base.removeEventListener(tracker);
    }

    synchronized void reload(Conditions replacement) {
        lastChecked.set(check(replacement, warningListener));
        conditions = replacement;
        scheduleEdit();
    }

    /** Drools puts off an edit while rules fire, and the conditions must not change before the rules do. */
    @SuppressWarnings("FutureReturnValueIgnored") // It only reports.
    void reload(KieContainer container, BuiltRulebase replacement) {
        CompletableFuture<Void> swap = CompletableFuture.runAsync(
                () -> swap(container, replacement), edit -> DroolsInternals.betweenFirings(base, edit));
        if (!swap.isDone()) {
            firing.giveWay();
        }
        if (swap.isDone()) {
            try {
                swap.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException refusal ? refusal : e;
            }
        } else {
            swap.whenComplete((nothing, failure) -> {
                if (failure != null) {
                    instants.faults.report("the reload failed: " + failure.getMessage(), failure.getCause());
                }
            });
        }
    }

    private void swap(KieContainer container, BuiltRulebase replacement) {
        try {
            TagFormula.update(container, replacement.module());
            conditions = replacement.conditions();
        } finally {
            scheduleEdit();
        }
    }

    /** Compiles a formula that no rule names, with the tags as they are declared now. */
    FormulaTemplate compile(String text) {
        List<Diagnostic> problems = new ArrayList<>();
        Located place = Located.in("formula", text);
        FormulaTemplate template = FormulaTemplate.compile(place, compiler, tags, null, problems);
        if (template != null) {
            template.requireDeviceTag(place, problems);
        }
        Diagnostics.requireNoError(problems);
        return Objects.requireNonNull(template);
    }

    private Checked check(Conditions candidate, Consumer<Diagnostic> onWarning) {
        List<Diagnostic> problems = new ArrayList<>();
        List<BuiltRule> rules = tracker.rules();
        Plan plan = plan(candidate, rules, problems);
        Diagnostics.requireNoError(problems).forEach(onWarning);
        return new Checked(candidate, rules, plan);
    }

    private Plan plan(Conditions candidate, List<BuiltRule> rules, List<Diagnostic> problems) {
        return Plan.compile(
                candidate,
                rules,
                DroolsInternals.classLoaderOf(base),
                compiler,
                RuleFormulae.Places.BY_RULE_NAME,
                problems);
    }

    private void scheduleEdit() {
        if (!editScheduled.getAndSet(true)) {
            pump.submit(this::edit);
        }
    }

    /** Drools has already taken the new rules, so a bad one can only be reported; all that is good runs. */
    private void edit() {
        editScheduled.set(false);
        List<Diagnostic> problems = new ArrayList<>();
        Checked checked = lastChecked.getAndSet(null);
        List<BuiltRule> rules = tracker.rules();
        Plan plan = checked != null
                        && checked.conditions().equals(conditions)
                        && checked.rules().equals(rules)
                ? checked.plan()
                : plan(conditions, rules, problems);
        problems.stream()
                .filter(Diagnostic::isError)
                .forEach(problem -> instants.faults.report(
                        "an edited rule cannot fire, and TagFormula.updateToVersion would have refused it: " + problem,
                        null));
        instants.roster.follow(plan);
        PluginRules.install(base, plan.rules().groups());
        adopt(plan);
    }

    private void adopt(Plan plan) {
        tags = plan.conditions().tags();
        pump.watchGroups(plan.rules().groups());
        firing.poll(plan.rules().isTimed() || DroolsInternals.isStream(base));
        feed.bind(plan.conditions().bindings());
    }
}
