package org.tagformula.drools.internal.kie;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.builder.ReleaseId;
import org.kie.api.builder.model.KieModuleModel;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieContainer;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.internal.Diagnostics;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.Share;
import org.tagformula.drools.internal.plan.conditions.CompiledConditions;
import org.tagformula.drools.internal.plan.conditions.Definitions;
import org.tagformula.drools.internal.plan.conditions.TagCheck;
import org.tagformula.drools.internal.plan.drl.FactKind;
import org.tagformula.drools.internal.plan.drl.RewrittenDrl;
import org.tagformula.drools.internal.plan.drl.RuleFormulae;
import org.tagformula.drools.internal.plan.drl.RuleUnits;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;

/** One build of a rulebase: rewrite the DRL, have Drools compile it, then check what it built. */
public final class RulebaseBuild {
    private final KieServices services = KieServices.get();
    private final Conditions conditions;
    private final ClassLoader classes;
    private final FormulaCompiler compiler;
    private final List<Diagnostic> problems;
    /** By the file's name in the module, which stays the same from build to build so that Drools can compare them. */
    private final Map<String, RewrittenDrl> drl = new LinkedHashMap<>();

    public RulebaseBuild(RuleFiles files, ClassLoader classes, FormulaCompiler compiler) {
        this.conditions = files.definitions.copy();
        this.classes = classes;
        this.compiler = compiler;
        this.problems = new ArrayList<>(files.problems);
        TagDeclarations tags = TagCheck.declare(files.definitions.tagDefinitions(), compiler, new ArrayList<>())
                .forFormulae();
        files.drl.forEach((name, file) -> drl.put(
                UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)) + ".drl",
                new RewrittenDrl(file, compiler, tags, problems)));
    }

    public Rulebase run(boolean executableModel, boolean stream) {
        ReleaseId release = services.newReleaseId(
                "org.tagformula", "rulebase", UUID.randomUUID().toString());
        try {
            KieBuilder builder = services.newKieBuilder(fileSystem(release, stream), classes);
            if (!compiles(builder, executableModel)) {
                // Drools has built no rule to inspect, but the conditions can still be checked.
                CompiledConditions.compile(Definitions.of(conditions), compiler, classes, problems);
                throw new FormulaException(Diagnostics.requireNoError(problems));
            }
            KieContainer container = services.newKieContainer(release, classes);
            Plan plan = BuiltRules.planOf(container.getKieBase(), conditions, compiler, this::place, problems);
            if (problems.stream().noneMatch(Diagnostic::isError)) {
                drl.values()
                        .forEach(file ->
                                file.refuseStrayFormulae(plan.rules().formulae().keySet(), problems));
            }
            List<Diagnostic> warnings = Diagnostics.requireNoError(problems);
            SharedRules shared = SharedRules.of(container.getKieBase());
            // Drools does not mix a unit's rules with others.
            if (shared.rules().stream().allMatch(rule -> rule.unit() == null)) {
                PluginRules.install(container.getKieBase());
            }
            List<String> texts = drl.values().stream().map(RewrittenDrl::text).toList();
            ReloadableRules rules = new ReloadableRules(container, builder.getKieModule(), texts);
            return new BuiltRulebase(
                    rules,
                    shared.rules(),
                    conditions,
                    plan.footprints(),
                    plan.conditions().tags().computed(),
                    warnings,
                    Share.ALL);
        } finally {
            services.getRepository().removeKieModule(release);
        }
    }

    private KieFileSystem fileSystem(ReleaseId release, boolean stream) {
        KieModuleModel module = services.newKieModuleModel();
        module.newKieBaseModel("rules")
                .setDefault(true)
                .setEventProcessingMode(stream ? EventProcessingOption.STREAM : EventProcessingOption.CLOUD);
        KieFileSystem system =
                services.newKieFileSystem().generateAndWritePomXML(release).writeKModuleXML(module.toXML());
        drl.forEach((name, file) -> system.write(
                "src/main/resources/" + name,
                services.getResources().newByteArrayResource(file.text().getBytes(StandardCharsets.UTF_8), "UTF-8")));
        // Drools warns of a module with no rule file, as one of conditions alone would be.
        return system.write("src/main/resources/none.drl", "package org.tagformula.drools.none");
    }

    private boolean compiles(KieBuilder builder, boolean executableModel) {
        try {
            KieBuilder built = executableModel ? DroolsInternals.buildExecutableModel(builder) : builder.buildAll();
            List<Message> errors = built.getResults().getMessages(Message.Level.ERROR);
            errors.forEach(this::report);
            return errors.isEmpty();
        } catch (RuntimeException e) {
            problems.add(allDrl().error(0, 0, "Drools cannot build the rules: " + e, fixOf(e.toString())));
            return false;
        }
    }

    private void report(Message message) {
        String path = String.valueOf(message.getPath());
        RewrittenDrl rewritten = drl.get(path.substring(path.lastIndexOf('/') + 1));
        String text = String.valueOf(message.getText())
                .strip()
                .replaceFirst("^\\[ERR \\d+] Line -?\\d+:-?\\d+ ", "")
                .replaceFirst("(?s) Exception: .*Stack trace:.*", "");
        if (rewritten != null && rewritten.isCutShort()) {
            return;
        }
        if (rewritten == null || message.getLine() < 1) {
            if (problems.stream().noneMatch(Diagnostic::isError) || !text.contains("Parser returned a null Package")) {
                problems.add((rewritten == null
                                ? allDrl()
                                : new SourceFile(rewritten.original().name(), ""))
                        .error(0, 0, text, fixOf(text)));
            }
            return;
        }
        SourceFile file = rewritten.original();
        int line = file.offsetOfLine(message.getLine());
        String whole = file.text().substring(line, file.lineEnd(line));
        int at = line
                + Math.min(
                        Math.max(whole.length() - whole.stripLeading().length(), message.getColumn()), whole.length());
        problems.add(file.error(at, at, text, fixOf(text)));
    }

    private static @Nullable String fixOf(String message) {
        if (message.matches("(?s)Unable to resolve ObjectType '" + FactKind.anyName() + "'.*")) {
            return "import it from org.tagformula.drools";
        }
        // The scanner lets a bare call with no tag pass, since it may be of the application's own function.
        String function = "(" + String.join("|", TemporalFunction.SIGNATURES.keySet()) + ")";
        String fact = "org\\.tagformula\\.drools\\." + FactKind.anyName();
        if (message.matches("(?s).*(" + fact + "\\." + function + "\\(|" + function + " on class " + fact + ").*")) {
            return RewrittenDrl.BARE_FORMULA_FIX;
        }
        // What each model says of an OOPath that starts at a unit's data source.
        return message.matches("(?s).*(The identifier '.*' is not in scope|Unknown rule unit|Unknown declaration).*")
                ? RuleUnits.RECIPE
                : null;
    }

    private SourceFile allDrl() {
        return new SourceFile(
                drl.values().stream().map(file -> file.original().name()).collect(Collectors.joining(", ")), "");
    }

    /** Finds a string in the rule that spells it; a rule that extends another has only its own name to point to. */
    private Located place(String rule, String text) {
        Located ofRule = null;
        for (RewrittenDrl file : drl.values()) {
            Located exact = file.placeOf(rule, text);
            if (exact != null) {
                return exact;
            }
            ofRule = ofRule != null ? ofRule : file.placeOfRule(rule);
        }
        return ofRule == null
                ? RuleFormulae.Places.BY_RULE_NAME.of(rule, text)
                : new Located(text, ofRule.file(), ofRule.start(), ofRule.start());
    }
}
