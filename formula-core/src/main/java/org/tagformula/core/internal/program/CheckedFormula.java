package org.tagformula.core.internal.program;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.ValueType;

/** A formula's text and the program that the checker made of it. */
public final class CheckedFormula implements CompiledFormula {
    private final String text;
    private final Program program;
    private final List<Diagnostic> warnings;
    private final Set<String> tags;

    public CheckedFormula(String text, Program program, List<Diagnostic> warnings) {
        this.text = text;
        this.program = program;
        this.warnings = warnings;
        Set<String> names = new LinkedHashSet<>();
        program.tags().forEach(tag -> names.add(tag.name()));
        this.tags = Collections.unmodifiableSet(names);
    }

    public static CheckedFormula of(CompiledFormula formula) {
        return (CheckedFormula) formula;
    }

    public Program program() {
        return program;
    }

    /** Returns the function, if the whole formula is one temporal call. */
    public Optional<Signature> soleCall() {
        return Optional.ofNullable(program.soleCall()).map(Input.Call::function);
    }

    @Override
    public String text() {
        return text;
    }

    @Override
    public Set<String> tags() {
        return tags;
    }

    @Override
    public Set<ValueType> resultTypes() {
        return program.resultTypes();
    }

    @Override
    public List<Diagnostic> warnings() {
        return warnings;
    }

    @Override
    public boolean isTemporal() {
        return program.inputs().stream().anyMatch(Input.Call.class::isInstance);
    }

    @Override
    public String toString() {
        return text;
    }
}
