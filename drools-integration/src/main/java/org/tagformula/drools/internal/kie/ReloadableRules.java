package org.tagformula.drools.internal.kie;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.compiler.builder.InternalKnowledgeBuilder;
import org.drools.compiler.kie.builder.impl.InternalKieModule;
import org.drools.compiler.kie.builder.impl.KieBaseUpdaterImplContext;
import org.drools.compiler.kie.builder.impl.KieContainerImpl;
import org.drools.compiler.kie.builder.impl.KieModuleKieProject;
import org.drools.compiler.kie.builder.impl.ResultsImpl;
import org.drools.compiler.kie.util.KieJarChangeSet;
import org.drools.compiler.kproject.models.KieBaseModelImpl;
import org.drools.core.reteoo.WindowNode;
import org.drools.drl.ast.descr.BaseDescr;
import org.drools.drl.ast.descr.PackageDescr;
import org.drools.drl.parser.DrlParser;
import org.drools.drl.parser.DroolsParserException;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.rulebase.SessionsAwareKnowledgeBase;
import org.drools.modelcompiler.CanonicalKieModule;
import org.drools.wiring.api.classloader.ProjectClassLoader;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieModule;
import org.kie.api.builder.Message;
import org.kie.api.builder.ReleaseId;
import org.kie.api.builder.Results;
import org.kie.api.definition.KiePackage;
import org.kie.api.event.kiebase.BeforeRuleAddedEvent;
import org.kie.api.event.kiebase.DefaultKieBaseEventListener;
import org.kie.api.event.kiebase.KieBaseEventListener;
import org.kie.api.runtime.KieContainer;
import org.kie.internal.builder.KnowledgeBuilderFactory;
import org.kie.internal.builder.ResourceChange;

/**
 * A built {@code KieBase} whose rules can be replaced by those of another. A container's own update would define the
 * declared types anew, so that no fact in working memory is an instance of them, and would spoil the other for reuse.
 */
public final class ReloadableRules {
    private static final Pattern STRING_OR_BLANK =
            Pattern.compile("(\"(?:[^\"\\\\]|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.)*+')|//.*|(?s:/\\*.*?\\*/)|\\s");

    private final KieContainerImpl container;
    private final InternalKieModule built;
    /** The text of each {@code declare}, by full name. */
    private final Map<String, String> declarations = new HashMap<>();
    /** The text of each function, and of each query that the DRL calls. A rule is tied to those it was built with. */
    private final Map<String, String> callees = new HashMap<>();
    /** All that the base has ever declared: a class stays when its declaration goes. */
    private final Map<String, String> everDeclared = new ConcurrentHashMap<>();

    private ReloadableRules source = this;
    private InternalKieModule running;

    public ReloadableRules(KieContainer container, KieModule module, List<String> drl) {
        this.container = (KieContainerImpl) container;
        this.built = (InternalKieModule) module;
        this.running = built;
        String allDrl = String.join("\n", drl);
        drl.stream()
                .filter(Pattern.compile("\\b(declare|function|query)\\b").asPredicate())
                .forEach(file -> outline(file, allDrl));
        everDeclared.putAll(declarations);
        // A session that is made on a base with no agenda groups could never take a rule that has one.
        Members.change(((SessionsAwareKnowledgeBase) base()).getDelegate(), "hasMultipleAgendaGroups", none -> true);
    }

    private void outline(String drl, String allDrl) {
        try {
            PackageDescr file = new DrlParser().parse(false, drl);
            String prefix = file.getName().isEmpty() ? "defaultpkg." : file.getName() + ".";
            file.getClassAndEnumDeclarationDescrs()
                    .forEach(type -> declarations.merge(
                            type.getFullTypeName().contains(".") ? type.getFullTypeName() : prefix + type.getTypeName(),
                            textOf(type, drl),
                            String::concat));
            file.getWindowDeclarations()
                    .forEach(each -> declarations.put("window " + each.getName(), textOf(each, drl)));
            file.getFunctions().forEach(each -> callees.put(prefix + each.getName(), textOf(each, drl)));
            file.getRules().stream()
                    .filter(each ->
                            each.isQuery() && allDrl.split(Pattern.quote(each.getName()) + "\"?\\s*\\(").length > 2)
                    .forEach(each -> callees.put("query " + each.getName(), textOf(each, drl)));
        } catch (DroolsParserException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String textOf(BaseDescr part, String drl) {
        return STRING_OR_BLANK
                .matcher(drl.substring(part.getStartCharacter(), part.getEndCharacter()))
                .replaceAll("$1");
    }

    public KieBase base() {
        return container.getKieBase();
    }

    boolean isReplaced() {
        return !source.equals(this);
    }

    /** Throws {@link IllegalArgumentException} if the other is of the other model, or changes an executable one's {@code declare}. */
    public void requireReplaceableBy(ReloadableRules other) {
        if (built instanceof CanonicalKieModule != other.built instanceof CanonicalKieModule) {
            throw new IllegalArgumentException("a reload cannot change between the classic and the executable model;"
                    + " build both rulebases alike, or start a new session");
        }
        String changed = changedDeclaration(other);
        if (changed != null && built instanceof CanonicalKieModule) {
            throw new IllegalArgumentException("in the executable model a reload cannot change the declaration of "
                    + changed + "; use a new name, or start a new session");
        }
    }

    private @Nullable String changedDeclaration(ReloadableRules other) {
        return other.declarations.entrySet().stream()
                .filter(each -> !each.getValue()
                        .equals(
                                each.getKey().startsWith("window ")
                                        ? source.declarations.get(each.getKey())
                                        : everDeclared.getOrDefault(each.getKey(), each.getValue())))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    /** Takes the rules of another, which stays as it is. No session may be firing. */
    public void replaceBy(ReloadableRules other, Consumer<String> faults) {
        requireReplaceableBy(other);
        String changed = changedDeclaration(other);
        if (changed == null) {
            replaceKeepingTypes(other);
        } else {
            ((KieModuleKieProject) container.getKieProject()).updateToModule(running);
            requireSuccess(container.updateToKieModule(other.built));
            running = other.built;
            everDeclared.putAll(other.declarations);
            faults.accept("the reload changed the declaration of " + changed
                    + ", so facts of declared types may no longer match or feed tags; insert them again");
        }
        source = other;
    }

    private void replaceKeepingTypes(ReloadableRules other) {
        InternalKnowledgeBase base = (InternalKnowledgeBase) base();
        ProjectClassLoader types = (ProjectClassLoader) base.getRootClassLoader();
        other.declarations.forEach((name, text) -> {
            byte[] definition = other.built.getBytes(name.replace('.', '/') + ".class");
            if (everDeclared.putIfAbsent(name, text) == null && definition != null) {
                types.storeClass(name, definition);
            }
        });
        boolean everyRule = other.callees.entrySet().stream()
                .anyMatch(each -> !source.callees
                        .getOrDefault(each.getKey(), each.getValue())
                        .equals(each.getValue()));
        InternalKieModule next = other.built instanceof CanonicalKieModule module ? copy(module, types) : other.built;
        KieJarChangeSet changes = running.getChanges(next);
        changes.getChanges().keySet().removeIf(name -> name.endsWith(".class"));
        KieBaseEventListener windowKeeper = new DefaultKieBaseEventListener() {
            @Override
            public void beforeRuleAdded(BeforeRuleAddedEvent event) {
                addMissingWindows(base, base.getKiePackages());
            }
        };
        base.addEventListener(windowKeeper);
        try {
            if (next instanceof CanonicalKieModule module) {
                updateExecutable(base, module, changes, everyRule);
            } else {
                update(base, next, changes, everyRule);
            }
        } finally {
            base.removeEventListener(windowKeeper);
        }
        running = next;
    }

    private void update(
            InternalKnowledgeBase base, InternalKieModule next, KieJarChangeSet changes, boolean everyRule) {
        ResultsImpl results = new ResultsImpl();
        InternalKnowledgeBuilder builder = (InternalKnowledgeBuilder) KnowledgeBuilderFactory.newKnowledgeBuilder(
                base, next.createBuilderConfiguration(model(), base.getRootClassLoader()));
        running.createKieBaseUpdater(new KieBaseUpdaterImplContext(
                        container.getKieProject(),
                        base,
                        running,
                        next,
                        changes,
                        List.of(),
                        everyRule,
                        List.of(),
                        results,
                        model(),
                        model(),
                        builder))
                .run();
        requireSuccess(results);
    }

    private static void requireSuccess(Results results) {
        if (results.hasMessages(Message.Level.ERROR)) {
            throw new IllegalStateException("Drools could not apply the new rules: " + results.getMessages());
        }
    }

    /** Leaves only types and globals to Drools, which would add a rule before the query that it calls. */
    private void updateExecutable(
            InternalKnowledgeBase base, CanonicalKieModule next, KieJarChangeSet changes, boolean everyRule) {
        // The changes are listed by package, and the files say nothing more.
        changes.getChanges().keySet().removeIf(name -> running.hasResource(name) || next.hasResource(name));
        Set<String> edited = new HashSet<>();
        changes.getChanges()
                .forEach((name, edits) -> edits.getChanges()
                        .removeIf(edit ->
                                edit.getType() == ResourceChange.Type.RULE && edited.add(name + "." + edit.getName())));
        Predicate<RuleImpl> isEdited = rule -> everyRule || edited.contains(rule.getFullyQualifiedName());
        List<RuleImpl> going = rulesIn(base.getKiePackages()).filter(isEdited).toList();
        List<RuleImpl> coming = rulesIn(next.getKiePackages(model()).getKiePackages())
                .filter(isEdited)
                .sorted(Comparator.comparing(rule -> !rule.isQuery()))
                .toList();
        base.removeRules(going);
        going.forEach(rule -> base.getPackage(rule.getPackageName()).removeRule(rule));
        update(base, next, changes, false);
        coming.forEach(rule -> base.getPackage(rule.getPackageName()).addRule(rule));
        addMissingWindows(base, next.getKiePackages(model()).getKiePackages());
        base.addRules(coming);
    }

    /** Drools cuts a named window off when its last rule goes, and a rule that came later would never match. */
    private static void addMissingWindows(InternalKnowledgeBase base, Collection<? extends KiePackage> packages) {
        for (KiePackage each : packages) {
            ((InternalKnowledgePackage) each).getWindowDeclarations().values().forEach(window -> {
                WindowNode node = base.getReteooBuilder().getWindowNode(window.getName());
                if (node == null || !node.isInUse()) {
                    base.getReteooBuilder().addNamedWindow(window, base.getWorkingMemories());
                }
            });
        }
    }

    private static Stream<RuleImpl> rulesIn(Collection<? extends KiePackage> packages) {
        return packages.stream()
                .filter(each -> !PluginRules.isPluginPackage(each.getName()))
                .flatMap(each -> each.getRules().stream())
                .map(RuleImpl.class::cast);
    }

    private KieBaseModelImpl model() {
        return (KieBaseModelImpl) container.getKieProject().getDefaultKieBaseModel();
    }

    /** Loads a module's rules once more, this time against the declared types of the running base. */
    private CanonicalKieModule copy(CanonicalKieModule module, ClassLoader types) {
        CanonicalKieModule copy = new CanonicalKieModule(module.getInternalKieModule());
        ProjectClassLoader classes = copy.createModuleClassLoader(new ClassLoader(types.getParent()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                return everDeclared.containsKey(name) ? types.loadClass(name) : super.findClass(name);
            }
        });
        classes.storeClasses(copy.getClassesMap());
        copy.setModuleClassLoader(classes);
        return copy;
    }

    /** Updates the application's container. Drools would take each declared type of an executable model for changed. */
    public static Results updateToVersion(KieContainer container, ReleaseId version) {
        KieContainerImpl target = (KieContainerImpl) container;
        if (!(KieServices.get().getRepository().getKieModule(version) instanceof CanonicalKieModule next
                && target.getMainKieModule() instanceof CanonicalKieModule now)) {
            return container.updateToVersion(version);
        }
        List<String> changed = next.getFileNames().stream()
                .filter(file -> !file.endsWith(".class")
                        || !Arrays.equals(now.getBytes(file), next.getBytes(file))
                        || !new String(next.getBytes(file), StandardCharsets.ISO_8859_1).contains("/GeneratedFact"))
                .toList();
        return target.updateToKieModule(new CanonicalKieModule(next.getInternalKieModule()) {
            @Override
            public Collection<String> getFileNames() {
                return changed;
            }
        });
    }
}
