package org.tagformula.core.internal.program;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.syntax.Operator;

/** What a program's code shows about the work that can be left out of running it. None of it changes a result. */
final class Shortcuts {
    private Shortcuts() {}

    /** Returns the code with each mixed instruction as it acts on numbers, or null if it must handle a string. */
    static int @Nullable [] plainCode(int[] code, List<Cell> constants) {
        if (constants.stream().anyMatch(constant -> constant.has(Types.STRING))) {
            return null;
        }
        int[] plain = code.clone();
        for (int at = 0; at < code.length; at += Op.WIDTH) {
            if (code[at] == Op.BOX_BOOLEAN || (code[at] == Op.MIXED_ADD && code[at + 3] == Types.STRING)) {
                return null;
            }
            plain[at] = switch (code[at]) {
                case Op.MIXED_ADD -> Op.ADD;
                case Op.MIXED_COMPARE -> code[at + 3];
                case Op.MIXED_DEFAULT -> Op.DEFAULT;
                case Op.MIXED_CHOICE -> Op.CHOICE;
                default -> code[at];
            };
        }
        return plain;
    }

    /** Returns each input's flags that rule the plain code out: its errors, and all but numbers if its type is open. */
    static int[] unusual(int[] forbidden) {
        int[] unusual = forbidden.clone();
        for (int i = 0; i < unusual.length; i++) {
            unusual[i] |= Types.isPlain(Types.ANY & ~forbidden[i]) ? 0 : Types.BOOLEAN | Types.STRING;
        }
        return unusual;
    }

    /** Returns for each input the constant that it is compared with, or NaN. An input has only one use. */
    static double[] thresholds(Program program) {
        double[] thresholds = new double[program.inputs.size()];
        Arrays.fill(thresholds, Double.NaN);
        for (Term term : program.root.postOrder(Term::localOperands)) {
            if (term.action instanceof Operator operator && (operator.isOrdering() || operator.isEquality())) {
                for (int side = 0; side < 2; side++) {
                    if (term.operand(side).slot < thresholds.length) {
                        thresholds[term.operand(side).slot] = constant(term.operand(1 - side));
                    }
                }
            }
        }
        return thresholds;
    }

    /** No number is null, so a comparison with null is one with a threshold that finite numbers never cross. */
    private static double constant(Term term) {
        if (term.isNullLiteral()) {
            return Double.POSITIVE_INFINITY;
        }
        Term literal = term.action == Operator.NEGATE ? term.operand(0) : term;
        if (literal.action instanceof Term.Constant constant && constant.value() instanceof Double number) {
            return literal.equals(term) ? number : -number;
        }
        return Double.NaN;
    }
}
