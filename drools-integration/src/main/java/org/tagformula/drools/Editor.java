package org.tagformula.drools;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieContainer;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.internal.state.Records;
import org.tagformula.drools.internal.DroolsInternals;
import org.tagformula.drools.internal.PluginRules;
import org.tagformula.drools.internal.devices.DeclaredTags;
import org.tagformula.drools.internal.devices.FormulaTemplate;
import org.tagformula.drools.internal.drl.RuleFormulae;
import org.tagformula.drools.internal.text.Located;

/** Keeps a session's plan in step with its rules and conditions, from the start and through every edit. */
final class Editor {
    private final KieBase base;
    private final FormulaCompiler compiler;
    private final Pump pump;
    private final Firing firing;
    private final FactFeed feed;
    private final RuleTracker tracker = new RuleTracker(this::scheduleEdit);
    private final AtomicBoolean editScheduled = new AtomicBoolean();
    private volatile Conditions conditions;
    private volatile DeclaredTags tags = new DeclaredTags();

    Editor(KieBase base, Conditions conditions, FormulaCompiler compiler, Pump pump, Firing firing, FactFeed feed) {
        this.base = base;
        this.conditions = conditions;
        this.compiler = compiler;
        this.pump = pump;
        this.firing = firing;
        this.feed = feed;
    }

    /** Checks the rules and conditions, and touches nothing. */
    Plan check(boolean logWarnings) {
        tracker.load(base);
        return checked(conditions, logWarnings);
    }

    void restore(Records saved, Plan plan) {
        pump.instants.restore(saved, plan, compiler);
    }

    /** Starts the plan now. After a restore that is an edit, which comes after the downtime's deadlines. */
    void start(Plan plan) {
        base.addEventListener(tracker);
        pump.submit(() -> pump.instants.roster.follow(plan));
        adopt(plan);
    }

    void stop() {
        base.removeEventListener(tracker);
    }

    void reload(Conditions replacement) {
        checked(replacement, true);
        conditions = replacement;
        scheduleEdit();
    }

    void reload(KieContainer container, Rulebase replacement) {
        Conditions old = conditions;
        // Set first, so that the edit which the new rules cause has the new conditions too.
        conditions = replacement.conditions();
        try {
            TagFormula.update(container, replacement.module);
        } catch (RuntimeException e) {
            conditions = old;
            throw e;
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
        Plan.accept(problems);
        return Objects.requireNonNull(template);
    }

    private Plan checked(Conditions candidate, boolean logWarnings) {
        List<Diagnostic> problems = new ArrayList<>();
        Plan plan = plan(candidate, problems);
        Plan.accept(problems).stream().filter(warning -> logWarnings).forEach(Faults::logWarning);
        return plan;
    }

    private Plan plan(Conditions candidate, List<Diagnostic> problems) {
        return Plan.compile(
                candidate,
                tracker.rules(),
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
        Plan plan = plan(conditions, problems);
        problems.stream()
                .filter(Diagnostic::isError)
                .forEach(problem -> pump.instants.faults.report(
                        "an edited rule cannot fire, and TagFormula.updateToVersion would have refused it: " + problem,
                        null));
        pump.instants.roster.follow(plan);
        adopt(plan);
    }

    private void adopt(Plan plan) {
        PluginRules.install(base, plan.rules().groups());
        tags = plan.conditions().tags();
        pump.watchGroups(plan.rules().groups());
        firing.poll(plan.rules().isTimed() || DroolsInternals.isStream(base));
        feed.bind(plan.conditions().bindings());
    }
}
