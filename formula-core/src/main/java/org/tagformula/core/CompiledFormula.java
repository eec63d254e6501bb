package org.tagformula.core;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.Input;
import org.tagformula.core.internal.program.Program;

/**
 * A formula that has been parsed and checked. It is immutable, so threads can share it.
 *
 * <pre>{@code
 * CompiledFormula formula = CompiledFormula.compile("tagValue('flow') > 10");
 * Object result = formula.evaluate(Map.of("flow", 12));
 * }</pre>
 *
 * <p>A formula with a temporal call needs a history, and so runs in a {@link FormulaEngine}.
 */
public final class CompiledFormula {
    private final String text;
    private final List<Diagnostic> warnings;
    private final Set<String> tags;
    final Program program;

    CompiledFormula(String text, Program program, List<Diagnostic> warnings) {
        this.text = text;
        this.program = program;
        this.warnings = warnings;
        Set<String> names = new LinkedHashSet<>();
        program.tags().forEach(tag -> names.add(tag.name()));
        this.tags = Collections.unmodifiableSet(names);
    }

    /**
     * Compiles a formula with the default limits and no declared tags. {@link FormulaCompiler} offers both.
     *
     * @throws FormulaException with every problem, if the formula is rejected
     */
    public static CompiledFormula compile(String text) {
        return FormulaCompiler.standard().compile(text);
    }

    /** Returns the text that was compiled. */
    public String text() {
        return text;
    }

    /** Returns the names of the tags that it reads, in order of first mention. */
    public Set<String> tags() {
        return tags;
    }

    /** Returns the types that its result can have: more than one if that depends on undeclared tags. */
    public Set<ValueType> resultTypes() {
        return program.resultTypes();
    }

    /** Returns what compiled but probably does not mean what its author thinks. */
    public List<Diagnostic> warnings() {
        return warnings;
    }

    /** Returns whether it calls a temporal function. */
    public boolean isTemporal() {
        return program.inputs().stream().anyMatch(Input.Call.class::isInstance);
    }

    /** Returns the function, if the whole formula is one temporal call. */
    public Optional<TemporalFunction> soleCall() {
        return Optional.ofNullable(program.soleCall()).map(Input.Call::function);
    }

    /**
     * Evaluates it once. A tag that the map lacks is null.
     *
     * @return a {@link Double}, {@link Boolean}, {@link String} or null
     * @throws EvaluationException if a tag that it uses holds a value of the wrong type
     * @throws IllegalStateException if the formula is temporal
     */
    public @Nullable Object evaluate(Map<String, ?> values) {
        TagValues table = new TagValues();
        tags.forEach(tag -> table.set(tag, values.get(tag)));
        return bind(table).evaluate();
    }

    /**
     * Ties it to a table of values, for repeated evaluation with no look-up and no allocation.
     *
     * @throws IllegalStateException if the formula is temporal
     */
    public BoundFormula bind(TagValues values) {
        Cell[] cells = new Cell[program.inputs().size()];
        for (int i = 0; i < cells.length; i++) {
            Input input = program.inputs().get(i);
            if (input instanceof Input.Call call) {
                throw new IllegalStateException(call.function()
                        + " needs a history of readings, so this formula must run in an engine or a session");
            }
            cells[i] = values.slots.cell(((Input.Tag) input).name());
        }
        return new BoundFormula(new Frame(program, cells), values.slots);
    }

    @Override
    public String toString() {
        return text;
    }
}
