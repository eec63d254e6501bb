package org.tagformula.benchmarks.eval;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.ExpressionState;
import org.springframework.expression.spel.SpelCompilerMode;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.SpelParserConfiguration;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.SimpleEvaluationContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;

/** Spring Expression Language. */
final class Spel {
    private Spel() {}

    /** Reads a tag with no reflection. For variables and its own accessors, SpEL also works out a type on every read. */
    private static final class TagAccessor implements PropertyAccessor {
        @Override
        public Class<?> @Nullable [] getSpecificTargetClasses() {
            return null;
        }

        @Override
        public boolean canRead(EvaluationContext context, @Nullable Object target, String name) {
            return true;
        }

        @Override
        public TypedValue read(EvaluationContext context, @Nullable Object target, String name) {
            return new TypedValue(((Map<?, ?>) Objects.requireNonNull(target)).get(name));
        }

        @Override
        public boolean canWrite(EvaluationContext context, @Nullable Object target, String name) {
            return false;
        }

        @Override
        public void write(EvaluationContext context, @Nullable Object target, String name, @Nullable Object value) {
            throw new UnsupportedOperationException("tags are read-only");
        }
    }

    static Evaluator interpreted(EvalWorkload workload) {
        PropertyAccessor tags = new TagAccessor();
        List<EvaluationContext> contexts = workload.maps().stream()
                .<EvaluationContext>map(values -> SimpleEvaluationContext.forPropertyAccessors(tags)
                        .withRootObject(values)
                        .build())
                .toList();
        return new PeerEvaluator<>(
                parse(workload.spelled("$1"), SpelCompilerMode.OFF), contexts, SpelExpression::getValue);
    }

    /** Tags are primitive properties of the root, which compiled code reads directly. */
    static Evaluator compiled(EvalWorkload workload) {
        List<EvaluationContext> contexts = workload.plants().stream()
                .<EvaluationContext>map(StandardEvaluationContext::new)
                .toList();
        List<SpelExpression> expressions = parse(workload.spelled("$1"), SpelCompilerMode.IMMEDIATE);
        for (SpelExpression expression : expressions) {
            learnTypes(expression.getAST(), contexts.get(0));
            if (!expression.compileExpression()) {
                throw new IllegalStateException("SpEL did not compile " + expression.getExpressionString());
            }
        }
        return new PeerEvaluator<>(expressions, contexts, SpelExpression::getValue);
    }

    /** SpEL compiles only what it has interpreted, so the branches that a short circuit skips must be run too. */
    private static void learnTypes(SpelNode node, EvaluationContext context) {
        for (int i = 0; i < node.getChildCount(); i++) {
            learnTypes(node.getChild(i), context);
        }
        node.getValue(new ExpressionState(context));
    }

    private static List<SpelExpression> parse(List<String> texts, SpelCompilerMode mode) {
        SpelExpressionParser parser = new SpelExpressionParser(
                SpelParserConfiguration.builder().compilerMode(mode).build());
        return texts.stream().map(parser::parseRaw).toList();
    }
}
