package org.tagformula.core;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.program.Cell;
import org.tagformula.core.internal.program.CheckedFormula;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.Input;
import org.tagformula.core.internal.program.Program;

/**
 * A formula that has been parsed and checked. It is immutable, so threads can share it. Only the compiler makes one.
 *
 * <pre>{@code
 * CompiledFormula formula = CompiledFormula.compile("tagValue('flow') > 10");
 * Object result = formula.evaluate(Map.of("flow", 12));
 * }</pre>
 *
 * <p>A formula with a temporal call needs a history, and so runs in a {@link FormulaEngine}.
 */
public interface CompiledFormula {
    /**
     * Compiles a formula with the default limits and no declared tags. {@link FormulaCompiler} offers both.
     *
     * @throws FormulaException with every problem, if the formula is rejected
     */
    static CompiledFormula compile(String text) {
        return FormulaCompiler.standard().compile(text);
    }

    /** Returns the text that was compiled. */
    String text();

    /** Returns the names of the tags that it reads, in order of first mention. */
    Set<String> tags();

    /** Returns the types that its result can have: more than one if that depends on undeclared tags. */
    Set<ValueType> resultTypes();

    /** Returns what compiled but probably does not mean what its author thinks. */
    List<Diagnostic> warnings();

    /** Returns whether it calls a temporal function. */
    boolean isTemporal();

    /**
     * Evaluates it once. A tag that the map lacks is null.
     *
     * @return a {@link Double}, {@link Boolean}, {@link String} or null
     * @throws EvaluationException if a tag that it uses holds a value of the wrong type
     * @throws IllegalStateException if the formula is temporal
     */
    default @Nullable Object evaluate(Map<String, ?> values) {
        TagValues table = new TagValues();
        tags().forEach(tag -> table.set(tag, values.get(tag)));
        return bind(table).evaluate();
    }

    /**
     * Ties it to a table of values, for repeated evaluation with no look-up and no allocation.
     *
     * @throws IllegalStateException if the formula is temporal
     */
    default BoundFormula bind(TagValues values) {
        Program program = CheckedFormula.of(this).program();
        Cell[] cells = new Cell[program.inputs().size()];
        for (int i = 0; i < cells.length; i++) {
            Input input = program.inputs().get(i);
            if (input instanceof Input.Call call) {
                throw new IllegalStateException(
                        call.function()
                                + " needs a history of readings or a clock, so this formula must run in an engine or a session");
            }
            cells[i] = values.slots.cell(((Input.Tag) input).name());
        }
        return new BoundFormula(new Frame(program, cells), values.slots);
    }
}
