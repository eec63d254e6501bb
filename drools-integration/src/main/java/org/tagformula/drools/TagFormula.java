package org.tagformula.drools;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.Message;
import org.kie.api.builder.ReleaseId;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.AgendaFilter;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.engine.Inheritance;
import org.tagformula.drools.internal.kie.BuiltRules;
import org.tagformula.drools.internal.kie.DroolsInternals;
import org.tagformula.drools.internal.kie.PluginRules;
import org.tagformula.drools.internal.kie.ReloadableRules;
import org.tagformula.drools.internal.kie.version.VersionCheck;
import org.tagformula.drools.internal.kie.version.VersionCheck.Use;
import org.tagformula.drools.internal.plan.Log;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.drl.RewrittenDrl;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;
import org.tagformula.drools.internal.plan.text.SourceFile;

/**
 * The way into the plugin. Its checks of formulae use the default limits; only a session or a rulebase takes others.
 * On a Drools that it cannot work with, each method that needs Drools throws {@link IllegalStateException} with the remedy.
 *
 * <pre>{@code
 * try (FormulaSession formulas = TagFormula.join(kieSession)) {
 *     formulas.accept("flow", 12.5);
 *     kieSession.fireAllRules();
 * }
 * }</pre>
 */
public final class TagFormula {
    private TagFormula() {}

    /**
     * Joins a session that the application has and fires, and starts the formulae that its rules name. Readings and
     * deadlines apply whenever the application fires the rules; {@link SessionBuilder#onDue} can tell it when to.
     *
     * @throws FormulaException naming the rule, if a formula is bad or a pattern could never fire
     */
    public static FormulaSession join(KieSession session) {
        return session().join(session, Conditions.NONE);
    }

    /**
     * Like {@link #join}, but in real time a thread of the plugin's fires all of the session's rules, whenever a reading
     * or a deadline is due. It suits an application that never fires, halts or sets the focus itself.
     *
     * @throws FormulaException naming the rule, if a formula is bad or a pattern could never fire
     */
    public static FormulaSession attach(KieSession session) {
        return session().attach(session, Conditions.NONE);
    }

    /** Starts the options of a session, such as its listeners and its clock. */
    public static SessionBuilder session() {
        VersionCheck.require(Use.SESSION);
        return new SessionBuilder();
    }

    /**
     * Checks a rulebase that was built elsewhere, as attaching would. Call it from a test, to fail that build.
     *
     * @return the warnings
     * @throws FormulaException naming the rule, if a formula is bad or a pattern could never fire
     */
    public static List<Diagnostic> check(KieBase base, Conditions conditions) {
        VersionCheck.require(Use.SESSION);
        List<Diagnostic> problems = new ArrayList<>();
        BuiltRules.planOf(base, conditions, FormulaCompiler.standard(), RuleFormulae.Places.BY_RULE_NAME, problems);
        return Diagnostics.requireNoError(problems);
    }

    /**
     * Turns each verbatim {@code formula( ... )} into a stock pattern, for a build of your own. Lines keep their
     * numbers and their ends, and a byte-order mark goes, since Drools rejects one.
     *
     * @param name the file's name, for messages
     * @throws FormulaException with line and column, if a verbatim formula is bad, or a formula is in a rule unit
     */
    public static String rewrite(String name, String drl) {
        List<Diagnostic> problems = new ArrayList<>();
        RewrittenDrl rewritten = new RewrittenDrl(
                new SourceFile(name, drl.replaceFirst("^\uFEFF+", "")),
                FormulaCompiler.standard(),
                TagDeclarations.NONE,
                problems);
        Diagnostics.requireNoError(problems).forEach(Log::warn);
        return rewritten.text();
    }

    /**
     * Calls {@link KieContainer#updateToVersion}, but first checks the new version's formulae, which Drools cannot.
     *
     * @param conditions those of the container's sessions, whose declared tags the formulae must fit
     * @throws FormulaException if the new version is rejected; the container is then untouched
     */
    public static void updateToVersion(KieContainer container, ReleaseId version, Conditions conditions) {
        VersionCheck.require(Use.SESSION);
        KieContainer trial = KieServices.get()
                .newKieContainer(version, container.getClassLoader().getParent());
        try {
            for (String name : trial.getKieBaseNames()) {
                check(trial.getKieBase(name), conditions);
                if (container.getKieBaseNames().contains(name)
                        && DroolsInternals.lacksGroupsOf(container.getKieBase(name), trial.getKieBase(name))) {
                    throw new FormulaException(List.of(new SourceFile(name, "")
                            .error(
                                    0,
                                    0,
                                    "a session that Drools made with no agenda or ruleflow group cannot take one",
                                    "start a new session")));
                }
            }
        } finally {
            trial.dispose();
        }
        Diagnostics.requireNoError(
                ReloadableRules.updateToVersion(container, version).getMessages(Message.Level.ERROR).stream()
                        .map(message -> new SourceFile(String.valueOf(message.getPath()), "")
                                .error(0, 0, message.getText(), null))
                        .toList());
    }

    /**
     * Evaluates a rulebase's formulae once, and returns their facts for a stateless session to execute.
     *
     * @throws FormulaException naming the rule, if a formula is bad, or needs a history or devices
     */
    public static List<Formula> statelessFacts(KieBase base, Map<String, ?> readings) {
        VersionCheck.require(Use.SESSION);
        List<Diagnostic> problems = new ArrayList<>();
        Plan plan = BuiltRules.planOf(
                base, Conditions.NONE, FormulaCompiler.standard(), RuleFormulae.Places.BY_RULE_NAME, problems);
        Engine engine = new Engine(System.currentTimeMillis());
        List<Formula> facts = new ArrayList<>();
        plan.rules().formulae().forEach((text, named) -> {
            FormulaTemplate template = named.template();
            if (template.formula().isTemporal() || !template.placeholders().isEmpty()) {
                problems.add(RuleFormulae.Places.BY_RULE_NAME
                        .of(named.rules().iterator().next(), text)
                        .error(
                                "a stateless session remembers no readings, which temporal calls and placeholders need",
                                "use a KieSession with TagFormula.join"));
            }
            engine.add(
                    template.formula(),
                    template.tagNames(Map.of()),
                    Inheritance.none(),
                    live -> facts.add(new Formula(live, Map.of(), false)));
        });
        Diagnostics.requireNoError(problems);
        engine.accept(engine.now(), readings);
        return facts;
    }

    /** Returns whether a rule is the plugin's own. A {@link Rulebase} has one, which never matches in the plugin's sessions. */
    public static boolean isPluginRule(Rule rule) {
        return PluginRules.isPluginPackage(rule.getPackageName());
    }

    /** Widens an agenda filter to let the plugin's own rule fire. No filter needs this, since the plugin fires no rule. */
    public static AgendaFilter allowingPlugin(AgendaFilter filter) {
        return match -> isPluginRule(match.getRule()) || filter.accept(match);
    }
}
