package org.tagformula.core.internal.program;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tagformula.core.Limits;
import org.tagformula.core.Values;
import org.tagformula.core.internal.syntax.Operator;

/** Lays a checked tree out as a {@link Program}. */
final class Emitter {
    private final String source;
    private final Limits limits;
    private final List<Input> inputs = new ArrayList<>();
    private final IntStream.Builder forbidden = IntStream.builder();
    private final List<Cell> constants = new ArrayList<>();
    private final IntStream.Builder code = IntStream.builder();
    private int nextSlot;
    private boolean mixed;

    private Emitter(String source, Limits limits) {
        this.source = source;
        this.limits = limits;
    }

    static Program emit(Term root, String source, Limits limits) {
        return new Emitter(source, limits).program(root);
    }

    private Program program(Term root) {
        List<Term> terms = root.postOrder(Term::localOperands);
        for (int i = terms.size() - 1; i >= 0; i--) {
            TypeRules.narrowOperands(terms.get(i));
        }
        terms.forEach(this::placeInput);
        terms.forEach(this::placeConstant);
        for (Term term : terms) {
            if (term.action instanceof Operator operator) {
                term.slot = operation(term, operator);
            } else if (term.action instanceof MathFunction function) {
                term.slot = call(term, function);
            }
        }
        mixed |= !Types.isPlain(root.types);
        return new Program(
                source,
                root,
                inputs,
                forbidden.build().toArray(),
                constants,
                code.build().toArray(),
                mixed,
                limits);
    }

    private void placeInput(Term term) {
        if (term.action instanceof Term.TagRead tag) {
            inputs.add(new Input.Tag(tag.name(), term.start, term.end));
        } else if (term.action instanceof Term.Temporal call) {
            inputs.add(temporal(term, call));
        } else {
            return;
        }
        forbidden.add((Types.ANY & ~term.types) | Cell.FAULT);
        term.slot = nextSlot++;
    }

    private Input.Call temporal(Term term, Term.Temporal call) {
        // Not narrowed by what reads the result, since equal calls share their history.
        term.operand(0).types &= call.function().argument().types;
        Program argument = emit(term.operand(0), source, limits);
        List<String> tags = argument.tags().stream().map(Input.Tag::name).toList();
        String text = source.substring(term.start, term.end);
        return new Input.Call(
                call.function(), call.intervalMillis(), call.settings(), argument, text, shape(term), tags);
    }

    /** Spells a term in postfix, free of spacing, brackets and quotes. Saved state depends on this spelling. */
    private static String shape(Term root) {
        StringJoiner shape = new StringJoiner(" ");
        for (Term term : root.postOrder(each -> each.operands)) {
            if (term.action instanceof Term.Constant constant) {
                shape.add(Values.toLiteral(constant.value()));
            } else if (term.action instanceof Term.Temporal call) {
                shape.add(call.function()
                        + call.settings().stream().map(setting -> ":" + setting).collect(Collectors.joining()));
            } else {
                shape.add(term.action instanceof Term.TagRead ? "$" : term.action + ":" + term.operands.size());
            }
        }
        return shape.toString();
    }

    private void placeConstant(Term term) {
        if (term.action instanceof Term.Constant constant) {
            Cell cell = new Cell();
            cell.set(constant.value());
            constants.add(cell);
            term.slot = nextSlot++;
        }
    }

    private int call(Term term, MathFunction function) {
        int result = term.operand(0).slot;
        if (term.operands.size() == 1) {
            return instruction(function == MathFunction.ABS ? Op.ABS : Op.CALL_ONE, result, result, function.code());
        }
        int op = function == MathFunction.MAX ? Op.MAX : function == MathFunction.MIN ? Op.MIN : Op.CALL_TWO;
        for (Term argument : term.operands.subList(1, term.operands.size())) {
            result = instruction(op, result, argument.slot, function.code());
        }
        return result;
    }

    private int operation(Term term, Operator operator) {
        Term left = term.operand(0);
        Term right = term.operand(term.operands.size() - 1);
        boolean plain = Types.isPlain(term.types);
        return switch (operator) {
            case ADD ->
                plain ? binary(Op.ADD, left, right) : instruction(Op.MIXED_ADD, boxed(left), boxed(right), term.types);
            case SUBTRACT -> binary(Op.SUBTRACT, left, right);
            case MULTIPLY -> binary(Op.MULTIPLY, left, right);
            case DIVIDE -> binary(Op.DIVIDE, left, right);
            case REMAINDER -> binary(Op.REMAINDER, left, right);
            case POWER -> call(term, MathFunction.POW);
            case NEGATE -> binary(Op.NEGATE, left, right);
            case NOT -> binary(Op.NOT, left, right);
            case AND -> binary(Op.AND, left, right);
            case OR -> binary(Op.OR, left, right);
            case BIT_NOT -> binary(Op.BIT_NOT, left, right);
            case BIT_AND -> binary(Op.BIT_AND, left, right);
            case BIT_OR -> binary(Op.BIT_OR, left, right);
            case BIT_XOR -> binary(Op.BIT_XOR, left, right);
            case SHIFT_LEFT -> binary(Op.SHIFT_LEFT, left, right);
            case SHIFT_RIGHT -> binary(Op.SHIFT_RIGHT, left, right);
            case SHIFT_RIGHT_UNSIGNED -> binary(Op.SHIFT_RIGHT_UNSIGNED, left, right);
            case LESS -> comparison(Op.LESS, left, right);
            case LESS_OR_EQUAL -> comparison(Op.LESS_OR_EQUAL, left, right);
            case GREATER -> comparison(Op.LESS, term.operand(1), term.operand(0));
            case GREATER_OR_EQUAL -> comparison(Op.LESS_OR_EQUAL, term.operand(1), term.operand(0));
            case EQUAL -> comparison(Op.EQUAL, left, right);
            case NOT_EQUAL -> comparison(Op.NOT_EQUAL, left, right);
            case SAME -> comparison(Op.SAME, left, right);
            case NOT_SAME -> comparison(Op.NOT_SAME, left, right);
            case DEFAULT -> binary(plain ? Op.DEFAULT : Op.MIXED_DEFAULT, left, right);
            case CHOICE ->
                instruction(plain ? Op.CHOICE : Op.MIXED_CHOICE, left.slot, term.operand(1).slot, right.slot);
        };
    }

    private int comparison(int op, Term first, Term second) {
        // Null is NaN in every type, so comparing with the literal needs no look at the other side's type.
        return Types.isPlain(first.types) || first.isNullLiteral() || second.isNullLiteral()
                ? binary(op, first, second)
                : instruction(Op.MIXED_COMPARE, first.slot, second.slot, op);
    }

    private int boxed(Term term) {
        return term.types == Types.BOOLEAN ? binary(Op.BOX_BOOLEAN, term, term) : term.slot;
    }

    private int binary(int op, Term first, Term second) {
        return instruction(op, first.slot, second.slot, 0);
    }

    private int instruction(int op, int a, int b, int c) {
        code.add(op).add(a).add(b).add(c);
        mixed |= op >= Op.BOX_BOOLEAN;
        return nextSlot++;
    }
}
