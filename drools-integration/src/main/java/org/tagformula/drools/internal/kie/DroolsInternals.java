package org.tagformula.drools.internal.kie;

import java.nio.charset.StandardCharsets;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.drl.extensions.DecisionTableFactory;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.model.codegen.ExecutableModelProject;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.io.Resource;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.builder.DecisionTableConfiguration;
import org.kie.internal.builder.DecisionTableInputType;
import org.kie.internal.builder.KnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilderFactory;

/** The small uses of Drools beyond its public API. */
public final class DroolsInternals {
    private DroolsInternals() {}

    /** Compiles a DRL text and adds it to a rulebase. */
    static void addRules(KieBase base, String text) {
        KnowledgeBuilder builder = KnowledgeBuilderFactory.newKnowledgeBuilder(
                KnowledgeBuilderFactory.newKnowledgeBuilderConfiguration(null, DroolsInternals.class.getClassLoader()));
        builder.add(
                KieServices.get().getResources().newByteArrayResource(text.getBytes(StandardCharsets.UTF_8), "UTF-8"),
                ResourceType.DRL);
        if (builder.hasErrors()) {
            throw new IllegalStateException("the plugin's own rules do not compile: " + builder.getErrors());
        }
        ((InternalKnowledgeBase) base).addPackages(builder.getKnowledgePackages());
        // An update of an executable model's classes fails on a package's type that the new version does not have.
        betweenFirings(
                base,
                () -> builder.getKnowledgePackages()
                        .forEach(each -> ((InternalKnowledgeBase) base)
                                .getPackage(each.getName())
                                .getTypeDeclarations()
                                .clear()));
    }

    /** Returns the DRL that a decision table stands for, or null if Drools' decision table module is absent. */
    public static @Nullable String drlOfTable(Resource table, boolean csv) {
        if (DecisionTableFactory.getDecisionTableProvider() == null) {
            return null;
        }
        DecisionTableConfiguration configuration = KnowledgeBuilderFactory.newDecisionTableConfiguration();
        configuration.setInputType(csv ? DecisionTableInputType.CSV : DecisionTableInputType.XLS);
        return DecisionTableFactory.loadFromResource(table, configuration);
    }

    public static KieBuilder buildExecutableModel(KieBuilder builder) {
        return builder.buildAll(ExecutableModelProject.class);
    }

    /** Returns the loader that knows the application's classes and the types that its DRL declares. */
    public static ClassLoader classLoaderOf(KieBase base) {
        return ((InternalKnowledgeBase) base).getRootClassLoader();
    }

    /** Returns whether a session of a rulebase was made with no agenda groups, so that it could not take the next's. */
    public static boolean lacksGroupsOf(KieBase base, KieBase next) {
        return ((InternalKnowledgeBase) next).hasMultipleAgendaGroups()
                && !((InternalKnowledgeBase) base).hasMultipleAgendaGroups()
                && !base.getKieSessions().isEmpty();
    }

    public static boolean isStream(KieBase base) {
        return ((InternalKnowledgeBase) base).getRuleBaseConfiguration().getEventProcessingMode()
                == EventProcessingOption.STREAM;
    }

    static void betweenEdits(KieBase base, Runnable action) {
        ((InternalKnowledgeBase) base).readLock();
        try {
            action.run();
        } finally {
            ((InternalKnowledgeBase) base).readUnlock();
        }
    }

    /** Runs an edit while no session of the rulebase can fire: now, or else when the current firing ends. */
    static void betweenFirings(KieBase base, Runnable edit) {
        ((InternalKnowledgeBase) base).enqueueModification(edit);
    }

    /** Returns why a session's configuration cannot work with the plugin, or null if it can. */
    public static @Nullable String unsuitable(KieSession session) {
        if (!(session instanceof InternalWorkingMemory memory)) {
            return "it is a wrapper, such as a persistent session; attach to the session that it wraps";
        }
        if (memory.getRuleSessionConfiguration().isDirectFiring()) {
            return "direct firing ignores salience and the order of rules, on which suppressing a notification depends";
        }
        if (((InternalKnowledgeBase) session.getKieBase())
                .getRuleBaseConfiguration()
                .isParallelExecution()) {
            return "fully parallel execution fires rules in no fixed order, so they could miss an instant";
        }
        return memory.getRuleSessionConfiguration().isThreadSafe()
                ? null
                : "it is not thread-safe, which readings and timers need";
    }
}
