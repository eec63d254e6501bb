package org.tagformula.drools.internal.kie.version;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.tagformula.drools.internal.plan.Log;

/**
 * Stands at each way into the plugin. On any but a tested Drools it tries a use once before the application does, so a
 * mix of versions is refused only for what it breaks. It names no Drools type, and so loads on any version.
 */
public final class VersionCheck {
    /** What the application is about to do. */
    public enum Use {
        SESSION("run"),
        CLASSIC_BUILD("build rules"),
        EXECUTABLE_BUILD("build an executable model");

        private final String verb;

        Use(String verb) {
            this.verb = verb;
        }
    }

    private static final String THREAD = "tagformula-self-check";
    private static final DroolsJars JARS = DroolsJars.on(VersionCheck.class.getClassLoader());
    private static final Map<Use, Optional<Throwable>> FAILURES = new ConcurrentHashMap<>();

    private VersionCheck() {}

    /** Throws {@link IllegalStateException}, with the versions and the remedy, if this Drools cannot serve a use. */
    public static void require(Use use) {
        if ((JARS.isTested() && JARS.missing().isEmpty())
                || Thread.currentThread().getName().equals(THREAD)) {
            return;
        }
        FAILURES.computeIfAbsent(use, VersionCheck::attempt).ifPresent(failure -> {
            throw new IllegalStateException(
                    "TagFormula cannot " + use.verb + " on " + JARS + ". " + JARS.remedy(), failure);
        });
    }

    /** On a thread of its own, a Drools that hangs can be left behind, and the caller may be in a rule or interrupted. */
    private static Optional<Throwable> attempt(Use use) {
        try {
            CompletableFuture.runAsync(() -> SelfCheck.run(use), check -> {
                        Thread thread = new Thread(check, THREAD);
                        thread.setDaemon(true);
                        thread.start();
                    })
                    .orTimeout(2, TimeUnit.MINUTES)
                    .join();
        } catch (CompletionException e) {
            return Optional.ofNullable(e.getCause());
        }
        if (use == Use.SESSION && !JARS.isTested()) {
            Log.warn("TagFormula passed its self-check on " + JARS + ". " + JARS.remedy(), null);
        }
        return Optional.empty();
    }
}
