package org.tagformula.drools.internal.plan.spel;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Assign;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.ConstructorReference;
import org.springframework.expression.spel.ast.FunctionReference;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.InlineMap;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpDec;
import org.springframework.expression.spel.ast.OpInc;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.expression.spel.ast.TypeReference;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.internal.plan.text.Located;

/** Refuses, when a file loads, what the read-only context would refuse each time that the expression ran. */
record SpelCheck(Located text, Class<?> root, List<Diagnostic> problems) {
    private static final Map<Class<?>, String> FORBIDDEN = Map.of(
            TypeReference.class, "name a Java type",
            ConstructorReference.class, "call a constructor",
            BeanReference.class, "refer to a bean",
            FunctionReference.class, "call a #function",
            Assign.class, "assign",
            OpInc.class, "assign",
            OpDec.class, "assign");

    private static final Set<String> MESSAGE_FUNCTIONS = Set.of("tag", "round");

    void visit(SpelNode node) {
        visit(node, true, true);
    }

    /**
     * @param onRoot whether this node, if it is a property or method, is the root's
     * @param rootInScope false inside a selection or projection, where names belong to the elements
     */
    private void visit(SpelNode node, boolean onRoot, boolean rootInScope) {
        String forbidden = FORBIDDEN.get(node.getClass());
        if (forbidden != null) {
            reject(node, "a conditions file cannot " + forbidden + ": it may only read", null);
            return;
        }
        if (node instanceof PropertyOrFieldReference property && onRoot && rootInScope) {
            requireProperty(property);
        } else if (node instanceof MethodReference method && !isAllowed(method.getName(), onRoot && rootInScope)) {
            reject(
                    node,
                    "a conditions file cannot call " + method.getName() + "()",
                    onRoot && root == MessageScope.class
                            ? "a message has tag(name) and round(number, digits)"
                            : "read a property, as in 'speed' for getSpeed()");
        }
        boolean scoped = node instanceof Selection || node instanceof Projection;
        for (int i = 0; i < node.getChildCount(); i++) {
            // A bare word that indexes a map, or is a key of an inline one, is a string.
            boolean key = node instanceof Indexer || (node instanceof InlineMap && i % 2 == 0);
            visit(
                    node.getChild(i),
                    !(node instanceof CompoundExpression && i > 0)
                            && !(key && node.getChild(i) instanceof PropertyOrFieldReference),
                    rootInScope && !scoped);
        }
    }

    private boolean isAllowed(String method, boolean onRoot) {
        return (root == MessageScope.class && MESSAGE_FUNCTIONS.contains(method))
                || (!onRoot && ReadOnlyContext.HARMLESS_METHODS.contains(method));
    }

    private void requireProperty(PropertyOrFieldReference property) {
        if (ReadOnlyContext.isReadable(root, property.getName())) {
            return;
        }
        List<String> known = Arrays.stream(root.getMethods())
                .map(Method::getName)
                .map(name -> name.replaceFirst("^(get|is)(?=\\p{Lu})", ""))
                .map(name -> Character.toLowerCase(name.charAt(0)) + name.substring(1))
                .filter(name -> ReadOnlyContext.isReadable(root, name))
                .distinct()
                .sorted()
                .toList();
        reject(
                property,
                (root == MessageScope.class ? "a message" : root.getSimpleName()) + " has no property '"
                        + property.getName() + "'",
                Spelling.suggestion(property.getName(), known).orElse("write one of " + String.join(", ", known)));
    }

    private void reject(SpelNode node, String message, @Nullable String fix) {
        int start = Math.min(node.getStartPosition(), text.value().length());
        int end = Math.max(start, Math.min(node.getEndPosition(), text.value().length()));
        problems.add(text.part(start, end).error(message, fix));
    }
}
