package org.tagformula.cli.internal.tune;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.engine.TemporalFunction;
import org.tagformula.core.internal.syntax.Node;
import org.tagformula.core.internal.syntax.Operator;
import org.tagformula.core.internal.syntax.Parser;
import org.tagformula.core.internal.syntax.Problems;

/** A checked formula's text, with the places of its thresholds, intervals and delays. */
final class FormulaText {
    private static final Set<Operator> LESS = Set.of(Operator.LESS, Operator.LESS_OR_EQUAL);
    private static final Set<Operator> GREATER = Set.of(Operator.GREATER, Operator.GREATER_OR_EQUAL);

    /**
     * One mention of a setting.
     *
     * @param owner the comparison or the call
     * @param metBelow whether values below a comparison's threshold help to make the whole formula true
     */
    record Literal(Setting setting, Node node, Node owner, boolean metBelow) {}

    record Edit(int start, int end, String text) {
        Edit(Node node, String text) {
            this(node.start, node.end, text);
        }
    }

    final String text;
    final Node root;
    final List<Literal> literals = new ArrayList<>();

    /** The nodes under an odd number of negations. */
    private final BitSet negated = new BitSet();

    FormulaText(String text) {
        this.text = text;
        List<Node> nodes = Parser.parse(new Problems(text), Limits.defaults());
        root = nodes.get(nodes.size() - 1);
        for (int i = root.index; i >= 0; i--) {
            boolean flips = negated.get(i) != (nodes.get(i).value == Operator.NOT);
            nodes.get(i).operands.forEach(operand -> negated.set(operand.index, flips));
        }
        nodes.forEach(this::findLiterals);
        literals.sort(Comparator.comparingInt(literal -> literal.node.start));
    }

    private void findLiterals(Node node) {
        if (node.operands.size() < 2) {
            return;
        }
        Node left = node.operands.get(0);
        Node right = node.operands.get(1);
        if (right.value instanceof Duration interval) {
            Setting setting = new Setting(Setting.Kind.INTERVAL, (double) interval.toMillis(), "");
            literals.add(new Literal(setting, right, node, false));
        } else if (node.value instanceof Operator operator && (LESS.contains(operator) || GREATER.contains(operator))) {
            boolean leftIsLess = LESS.contains(operator) != negated.get(node.index);
            addThreshold(right, left, node, leftIsLess);
            addThreshold(left, right, node, !leftIsLess);
        }
    }

    private void addThreshold(Node limit, Node measured, Node comparison, boolean metBelow) {
        double value = number(limit);
        if (Double.isFinite(value) && Double.isNaN(number(measured))) {
            String expression = text.substring(measured.start, measured.end);
            Setting setting = new Setting(
                    Setting.Kind.THRESHOLD, value, measured.isBracketed() ? "(" + expression + ")" : expression);
            literals.add(new Literal(setting, limit, comparison, metBelow));
        }
    }

    /** Returns NaN for anything but a number as written. */
    private static double number(Node node) {
        boolean minus = node.value == Operator.NEGATE;
        // Adding zero turns -0 into 0.
        return (minus ? node.operands.get(0) : node).value instanceof Double number
                ? (minus ? -number : number) + 0.0
                : Double.NaN;
    }

    List<Literal> thresholds() {
        return literals.stream()
                .filter(literal -> literal.setting.kind() == Setting.Kind.THRESHOLD)
                .toList();
    }

    /** Returns the intervals of the holds that delay a threshold, or the whole formula. A negated one delays the clear. */
    List<Literal> delays() {
        return literals.stream()
                .filter(literal ->
                        TemporalFunction.CONDITION_HOLDS_FOR.toString().equals(literal.owner.value))
                .filter(hold -> !negated.get(hold.owner.index))
                .filter(hold -> hold.owner.index == root.index
                        || thresholds().stream()
                                .anyMatch(inner ->
                                        inner.node.start >= hold.owner.start && inner.node.end <= hold.owner.end))
                .toList();
    }

    /** Returns the edits that give the literals other values. One that keeps its value keeps its spelling. */
    List<Edit> setting(ToDoubleFunction<Literal> values) {
        return literals.stream()
                .filter(literal -> values.applyAsDouble(literal) != literal.setting.present())
                .map(literal -> new Edit(literal.node, literal.setting.kind().spell(values.applyAsDouble(literal))))
                .toList();
    }

    String with(List<Edit> edits) {
        StringBuilder edited = new StringBuilder(text);
        edits.stream()
                .sorted(Comparator.comparingInt(Edit::start).reversed())
                .forEach(edit -> edited.replace(edit.start, edit.end, edit.text));
        return edited.toString();
    }
}
