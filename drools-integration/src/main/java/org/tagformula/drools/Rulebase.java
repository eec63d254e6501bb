package org.tagformula.drools;

import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.builder.KieModule;
import org.kie.api.runtime.KieContainer;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limits;

/**
 * DRL files, decision tables and conditions files, built and checked together. DRL built this way may use the verbatim
 * form, {@code formula( ... )}.
 *
 * <pre>{@code
 * Rulebase rulebase = Rulebase.builder().add(Path.of("rules")).build();
 * FormulaSession session = TagFormula.session().start(rulebase);
 * }</pre>
 */
public final class Rulebase {
    private final Conditions conditions;
    private final List<Footprint> footprints;
    private final Set<String> tags;
    private final List<Diagnostic> warnings;
    final KieContainer container;
    final KieModule module;

    Rulebase(
            KieContainer container,
            KieModule module,
            Conditions conditions,
            List<Footprint> footprints,
            List<Diagnostic> warnings) {
        this.container = container;
        this.module = module;
        this.conditions = conditions;
        this.footprints = footprints;
        Set<String> read = new LinkedHashSet<>();
        footprints.forEach(footprint -> read.addAll(footprint.tags()));
        this.tags = Collections.unmodifiableSet(read);
        this.warnings = warnings;
    }

    /** Starts an empty rulebase. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the built rules. To run a session of your own on them, attach it with {@link #conditions()}. */
    public KieBase kieBase() {
        return container.getKieBase();
    }

    /** Returns all that its conditions files define. */
    public Conditions conditions() {
        return conditions;
    }

    /** Returns the tags that its formulae read, as they spell them: with their placeholders. */
    public Set<String> tagsRead() {
        return tags;
    }

    /** Returns what each condition, and each formula that its rules name, reads. */
    public List<Footprint> footprints() {
        return footprints;
    }

    /** Returns what was accepted but probably does not mean what its author thinks. */
    public List<Diagnostic> warnings() {
        return warnings;
    }

    /** Gathers a rulebase's files and options. */
    public static final class Builder {
        private final RuleFiles files = new RuleFiles();
        private ClassLoader classes = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), Rulebase.class.getClassLoader());
        private Limits limits = Limits.defaults();
        private boolean executableModel;
        private boolean stream;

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

        /** Adds a file's text under its name, which tells its kind. */
        public Builder add(String name, String text) {
            files.add(name, text.getBytes(StandardCharsets.UTF_8), false);
            return this;
        }

        /** Adds conditions from elsewhere. */
        public Builder add(Conditions conditions) {
            files.definitions.addAll(conditions.definitions);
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

        /** Chooses STREAM mode, which rules on events need, over CLOUD. Formulae work in both. */
        public Builder stream(boolean chosen) {
            stream = chosen;
            return this;
        }

        /**
         * Builds and checks everything.
         *
         * @throws FormulaException with every problem as file, line and column, if anything is rejected
         */
        public Rulebase build() {
            return new RulebaseBuild(files, classes, Plan.compilerFor(limits)).run(executableModel, stream);
        }
    }
}
