package org.tagformula.spring.expression;

import org.jspecify.annotations.Nullable;
import org.springframework.expression.Expression;
import org.springframework.expression.ParseException;
import org.springframework.expression.ParserContext;
import org.springframework.expression.common.TemplateAwareExpressionParser;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;

/**
 * Parses stateless formulae, for wherever Spring takes an {@link Expression}. It is thread-safe, as are its expressions.
 *
 * <pre>{@code
 * Expression high = new FormulaExpressionParser().parseExpression("tagValue('flow') > 10");
 * Boolean result = high.getValue(Map.of("flow", 12), Boolean.class);
 * }</pre>
 *
 * <p>A tag is an entry of the root object if that is a map, and otherwise a property of it. If the root is a Spring
 * message, tags are read from its payload and then from its headers.
 */
public final class FormulaExpressionParser extends TemplateAwareExpressionParser {
    private final FormulaCompiler compiler;

    /** Makes a parser with the default limits. */
    public FormulaExpressionParser() {
        this(FormulaCompiler.standard());
    }

    /** Makes a parser with a compiler's limits and cache. */
    public FormulaExpressionParser(FormulaCompiler compiler) {
        this.compiler = compiler;
    }

    @Override
    protected Expression doParseExpression(String text, @Nullable ParserContext context) {
        CompiledFormula formula;
        try {
            formula = compiler.compile(text);
        } catch (FormulaException e) {
            throw new ParseException(e.diagnostics().get(0).start(), e.getMessage(), e);
        }
        if (formula.isTemporal()) {
            throw new ParseException(
                    text,
                    0,
                    "temporal functions need a clock and a history of readings, which an expression does"
                            + " not have; make this a condition, or give it to FormulaSession.watch");
        }
        return new FormulaExpression(formula);
    }
}
