package org.tagformula.core;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Spelling;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.core.internal.program.CheckedFormula;
import org.tagformula.core.internal.program.Checker;
import org.tagformula.core.internal.program.Input;
import org.tagformula.core.internal.program.Program;
import org.tagformula.core.internal.syntax.Problems;

/** Compiles formulae, and keeps the results in a bounded cache keyed by text and tag types. It is thread-safe. */
public final class FormulaCompiler {
    /** The cache is bounded by the characters that it holds, since one formula can be as large as a thousand. */
    private static final long CACHED_CHARACTERS = 4_000_000;

    private static final int CHARACTERS_PER_ENTRY = 50;
    private static final FormulaCompiler STANDARD = new FormulaCompiler(Limits.defaults());

    private record Key(String text, @Nullable ValueType result, Map<String, ValueType> tagTypes) {}

    private final Limits limits;
    private final Cache<Key, CompiledFormula> cache = Caffeine.newBuilder()
            .maximumWeight(CACHED_CHARACTERS)
            .<Key, CompiledFormula>weigher((key, formula) -> key.text().length() + CHARACTERS_PER_ENTRY)
            .executor(Runnable::run)
            .recordStats()
            .build();

    /** Makes a compiler with a cache of its own. */
    public FormulaCompiler(Limits limits) {
        this.limits = limits;
    }

    /** Returns the shared compiler, which has the default limits. */
    public static FormulaCompiler standard() {
        return STANDARD;
    }

    /** Compiles a formula whose tags are undeclared; see {@link #compile(String, TagDeclarations, ValueType)}. */
    public CompiledFormula compile(String text) {
        return compile(text, TagDeclarations.NONE, null);
    }

    /** Compiles a formula of any result type; see {@link #compile(String, TagDeclarations, ValueType)}. */
    public CompiledFormula compile(String text, TagDeclarations tags) {
        return compile(text, tags, null);
    }

    /**
     * Compiles a formula.
     *
     * @param result the type that the result must have, or null for any
     * @throws FormulaException with every problem, if the formula is rejected
     */
    public CompiledFormula compile(String text, TagDeclarations tags, @Nullable ValueType result) {
        // Only a compiled formula knows its tags, and only their types belong in the key.
        CompiledFormula untyped = cache.get(new Key(text, result, Map.of()), key -> untyped(text, tags, result));
        Map<String, ValueType> types = new HashMap<>();
        for (String tag : untyped.tags()) {
            ValueType type = tags.of(tag).type();
            if (type != null) {
                types.put(tag, type);
            }
        }
        return types.isEmpty() ? untyped : cache.get(new Key(text, result, types), key -> fresh(text, tags, result));
    }

    /**
     * Returns every problem of a formula in source order, and throws nothing. Unlike a compiled formula's warnings,
     * these include each undeclared tag whose name is close to a declared one.
     */
    public List<Diagnostic> check(String text, TagDeclarations tags, @Nullable ValueType result) {
        try {
            CompiledFormula formula = compile(text, tags, result);
            Problems misspelled = new Problems(text);
            CheckedFormula.of(formula).program().tags().forEach(tag -> warnIfMisspelled(tag, tags, misspelled));
            return Stream.concat(formula.warnings().stream(), misspelled.inSourceOrder().stream())
                    .sorted(Comparator.comparingInt(Diagnostic::start))
                    .toList();
        } catch (FormulaException e) {
            return e.diagnostics();
        }
    }

    /** Returns the cache, for monitoring. Its keys are not part of the API. */
    public Cache<?, CompiledFormula> cache() {
        return cache;
    }

    private static void warnIfMisspelled(Input.Tag tag, TagDeclarations tags, Problems problems) {
        Spelling.checkTag(tag.name(), tags, (message, fix) -> problems.warning(tag.start(), tag.end(), message, fix));
    }

    private CompiledFormula untyped(String text, TagDeclarations tags, @Nullable ValueType result) {
        try {
            return fresh(text, TagDeclarations.NONE, result);
        } catch (FormulaException e) {
            // This fails too, and adds what the declared types reveal.
            fresh(text, tags, result);
            throw e;
        }
    }

    private CompiledFormula fresh(String text, TagDeclarations tags, @Nullable ValueType result) {
        Problems problems = new Problems(text);
        Program program = Checker.compile(problems, TemporalFunction.SIGNATURES, tags, result, limits);
        if (program == null) {
            throw new FormulaException(problems.inSourceOrder());
        }
        return new CheckedFormula(text, program, problems.inSourceOrder());
    }
}
