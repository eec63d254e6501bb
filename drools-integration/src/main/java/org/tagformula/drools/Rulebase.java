package org.tagformula.drools;

import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.kie.api.KieBase;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limits;
import org.tagformula.drools.internal.kie.RuleFiles;
import org.tagformula.drools.internal.kie.RulebaseBuild;
import org.tagformula.drools.internal.kie.version.VersionCheck;
import org.tagformula.drools.internal.kie.version.VersionCheck.Use;
import org.tagformula.drools.internal.plan.Log;
import org.tagformula.drools.internal.plan.Plan;
import org.tagformula.drools.internal.plan.conditions.Definitions;

/**
 * DRL files, decision tables and conditions files, built and checked together. DRL built this way may use the verbatim
 * form, {@code formula( ... )}. Only its builder makes one.
 *
 * <pre>{@code
 * Rulebase rulebase = Rulebase.builder().add(Path.of("rules")).build();
 * FormulaSession session = TagFormula.session().start(rulebase);
 * }</pre>
 */
public interface Rulebase {
    /**
     * Starts an empty rulebase.
     *
     * @throws IllegalStateException with the remedy, if the plugin cannot work on the class path's Drools
     */
    static Builder builder() {
        VersionCheck.require(Use.SESSION);
        return new Builder();
    }

    /**
     * Returns the built rules. To run a session of your own on them, attach it with {@link #conditions()}.
     *
     * @throws IllegalStateException if a session has replaced them by {@link FormulaSession#reload(Rulebase)}
     */
    KieBase kieBase();

    /** Returns all that its conditions files define. */
    Conditions conditions();

    /** Returns the tags that its formulae read, as they spell them: with their placeholders. For a computed tag it has the inputs. */
    Set<String> tagsRead();

    /** Returns what was accepted but probably does not mean what its author thinks. */
    List<Diagnostic> warnings();

    /** Gathers a rulebase's files and options. */
    final class Builder {
        private final RuleFiles files = new RuleFiles();
        private ClassLoader classes = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), Rulebase.class.getClassLoader());
        private Limits limits = Limits.defaults();
        private Consumer<Diagnostic> warningListener = Log::warn;
        private boolean executableModel;
        private boolean stream = true;

        private Builder() {}

        /**
         * Adds a file, or each rule file in and below a folder. The name tells the kind: {@code .drl}; {@code .yaml} or
         * {@code .yml} for conditions; {@code .drl.csv}, {@code .drl.xls} or {@code .drl.xlsx} for a decision table.
         * A folder's test files and hidden files are passed over.
         *
         * @throws UncheckedIOException if it cannot be read, or is or holds no rule file
         */
        public Builder add(Path fileOrFolder) {
            files.add(fileOrFolder);
            return this;
        }

        /** Adds a file's content under its name, which tells its kind; a test file is passed over. */
        public Builder add(String name, byte[] content) {
            files.add(name, content, true);
            return this;
        }

        /** Adds a file's text under its name, which tells its kind; a test file is rejected. */
        public Builder add(String name, String text) {
            files.add(name, text.getBytes(StandardCharsets.UTF_8), false);
            return this;
        }

        /** Adds conditions from elsewhere. */
        public Builder add(Conditions conditions) {
            files.definitions.addAll(Definitions.of(conditions));
            return this;
        }

        /** Sets the loader of the application's classes; by default it is the thread's context loader. */
        public Builder classLoader(ClassLoader loader) {
            classes = loader;
            return this;
        }

        /** Sets the limits on formulae. Give the session the same. */
        public Builder limits(Limits settings) {
            limits = settings;
            return this;
        }

        /** Chooses Drools' executable model over the classic one, which compiles faster. */
        public Builder executableModel(boolean chosen) {
            executableModel = chosen;
            return this;
        }

        /** Chooses between STREAM mode, the default, which rules on events need, and CLOUD. Formulae work in both. */
        public Builder stream(boolean chosen) {
            stream = chosen;
            return this;
        }

        /** Gives each of a build's {@linkplain Rulebase#warnings() warnings} to a listener, in the place of the log. */
        public Builder onWarning(Consumer<Diagnostic> listener) {
            warningListener = listener;
            return this;
        }

        /**
         * Builds and checks everything, and logs the warnings.
         *
         * @throws FormulaException with every problem as file, line and column, if anything is rejected
         */
        public Rulebase build() {
            VersionCheck.require(executableModel ? Use.EXECUTABLE_BUILD : Use.CLASSIC_BUILD);
            Rulebase built = new RulebaseBuild(files, classes, Plan.compilerFor(limits)).run(executableModel, stream);
            built.warnings().forEach(warningListener);
            return built;
        }
    }
}
