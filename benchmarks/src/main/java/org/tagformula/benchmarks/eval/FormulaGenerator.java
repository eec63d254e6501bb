package org.tagformula.benchmarks.eval;

import java.util.List;
import java.util.Random;

/**
 * Writes random formulae in the syntax that every contender shares. A tag is written {@code <name>}, and square brackets
 * mark a product that is added or subtracted.
 */
final class FormulaGenerator {
    private enum Binding {
        CHOICE,
        OR,
        AND,
        COMPARISON,
        SUM,
        PRODUCT,
        ATOM
    }

    private record Text(String text, Binding binding) {
        String atLeast(Binding needed) {
            return binding.compareTo(needed) < 0 ? "(" + text + ")" : text;
        }

        String tighterThan(Binding other) {
            return binding.compareTo(other) <= 0 ? "(" + text + ")" : text;
        }
    }

    private final Random random;

    FormulaGenerator(Random random) {
        this.random = random;
    }

    /** Returns a formula of 11 to 13 nodes, where a tag, a literal and an operator are one node each. */
    String next(boolean numeric) {
        if (numeric) {
            return (random.nextBoolean() ? choice(12) : number(random.nextBoolean() ? 11 : 13)).text();
        }
        return condition(11 + random.nextInt(3)).text();
    }

    private Text choice(int nodes) {
        int branches = 2 * (2 + random.nextInt(3));
        int first = oddBelow(branches);
        return new Text(
                condition(nodes - 1 - branches).text() + " ? " + number(first).text() + " : "
                        + operand(branches - first).text(),
                Binding.CHOICE);
    }

    private Text condition(int nodes) {
        if (nodes <= 2) {
            return new Text((nodes == 2 ? "!" : "") + tag(Plant.FLAGS), Binding.ATOM);
        }
        if (nodes % 2 == 1 && (nodes <= 5 || random.nextInt(3) == 0)) {
            int left = oddBelow(nodes - 1);
            return join(
                    number(left), pick(List.of("<", "<=", ">", ">=")), Binding.COMPARISON, operand(nodes - 1 - left));
        }
        int left = 1 + random.nextInt(nodes - 2);
        boolean and = random.nextBoolean();
        return join(condition(left), and ? "&&" : "||", and ? Binding.AND : Binding.OR, condition(nodes - 1 - left));
    }

    /** Every operator has a tag on its left, so that no contender can fold it away. */
    private Text number(int nodes) {
        if (nodes == 1) {
            return new Text(tag(Plant.NUMBERS), Binding.ATOM);
        }
        String operator = pick(List.of("+", "-", "*", "/"));
        // A divisor is a tag or a literal and so never zero, on which the languages disagree.
        int left = operator.equals("/") ? nodes - 2 : oddBelow(nodes - 1);
        Binding binding = "+-".contains(operator) ? Binding.SUM : Binding.PRODUCT;
        return join(number(left), operator, binding, operand(nodes - 1 - left));
    }

    private Text operand(int nodes) {
        return nodes == 1 && random.nextBoolean()
                ? new Text(Double.toString((1 + random.nextInt(400)) / 4.0), Binding.ATOM)
                : number(nodes);
    }

    private static Text join(Text left, String operator, Binding binding, Text right) {
        boolean productInSum = binding == Binding.SUM && right.binding() == Binding.PRODUCT;
        String second = productInSum ? "[" + right.text() + "]" : right.tighterThan(binding);
        return new Text(left.atLeast(binding) + " " + operator + " " + second, binding);
    }

    private int oddBelow(int even) {
        return 1 + 2 * random.nextInt(even / 2);
    }

    private String tag(List<String> names) {
        return "<" + pick(names) + ">";
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
