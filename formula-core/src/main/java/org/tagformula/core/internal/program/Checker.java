package org.tagformula.core.internal.program;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.ValueType;
import org.tagformula.core.Values;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.syntax.Node;
import org.tagformula.core.internal.syntax.Operator;
import org.tagformula.core.internal.syntax.Parser;
import org.tagformula.core.internal.syntax.Problems;

/** Checks a formula's names, arguments and types, and is the only source of a {@link Program}. */
public final class Checker {
    private final Problems problems;
    private final Map<String, Signature> temporalFunctions;
    private final TagDeclarations declarations;
    private final Limits limits;
    private final TypeRules rules;
    private final List<Term> terms = new ArrayList<>();

    private Checker(
            Problems problems, Map<String, Signature> temporalFunctions, TagDeclarations declarations, Limits limits) {
        this.problems = problems;
        this.temporalFunctions = temporalFunctions;
        this.declarations = declarations;
        this.limits = limits;
        this.rules = new TypeRules(problems);
    }

    /** Returns the validated form of the text that {@code problems} is about, or null if it has an error. */
    public static @Nullable Program compile(
            Problems problems,
            Map<String, Signature> temporalFunctions,
            TagDeclarations declarations,
            @Nullable ValueType result,
            Limits limits) {
        List<Node> nodes = Parser.parse(problems, limits);
        if (nodes.isEmpty()) {
            return null;
        }
        Checker checker = new Checker(problems, temporalFunctions, declarations, limits);
        for (Node node : nodes) {
            checker.terms.add(checker.check(node));
        }
        Term root = checker.value(nodes.get(nodes.size() - 1));
        checker.rules.require(root, Types.of(result), () -> "the result must be a " + result);
        Pitfalls.warnOf(checker.terms, problems);
        if (problems.hasErrors()) {
            return null;
        }
        root.types &= Types.of(result);
        return Emitter.emit(root, problems.source(), limits);
    }

    private Term check(Node node) {
        return switch (node.kind) {
            case LITERAL -> literal(node);
            case NAME -> reject(node, UnknownNames.ofValue(String.valueOf(node.value), temporalFunctions.keySet()));
            case CALL -> call(node, String.valueOf(node.value));
            case OPERATION -> {
                Operator operator = (Operator) Objects.requireNonNull(node.value);
                List<Term> operands = values(node.operands);
                yield new Term(node, operator, operands, rules.resultOf(operator, operands, node));
            }
            case INTERVAL, INVALID -> invalid(node);
        };
    }

    private Term literal(Node node) {
        if (node.value instanceof String text && text.length() > limits.get(Limit.MAX_STRING_LENGTH)) {
            error(node, "the string is longer than " + LimitChecks.describe(limits, Limit.MAX_STRING_LENGTH), null);
        }
        return new Term(node, new Term.Constant(node.value), List.of(), Types.ofValue(node.value));
    }

    private Term call(Node node, String name) {
        MathFunction math = MathFunction.named(name);
        if (temporalFunctions.containsKey(name + "Over") && endsInInterval(node)) {
            problems.error(
                    node.start,
                    node.start + name.length(),
                    name + " takes no interval",
                    "did you mean " + name + "Over?");
            return invalid(node);
        }
        if (math != null) {
            List<Term> arguments = values(node.operands);
            hasArity(node, math.arity, math.arity, null);
            arguments.forEach(argument -> rules.require(argument, Types.NUMBER, () -> name + " needs a number"));
            return new Term(node, math, arguments, Types.NUMBER);
        }
        if (name.equals("tagValue")) {
            return hasArity(node, 1, 1, "write it as in tagValue(\"flow\")")
                    ? tag(node, node.operands.get(0))
                    : invalid(node);
        }
        Signature function = temporalFunctions.get(name);
        if (function != null) {
            return temporal(node, function);
        }
        UnknownNames.Advice advice = UnknownNames.ofFunction(name, temporalFunctions.keySet());
        problems.error(node.start, node.start + name.length(), advice.message(), advice.fix());
        return invalid(node);
    }

    private Term tag(Node spelled, Node argument) {
        if (argument.kind == Node.Kind.LITERAL && argument.value instanceof String name) {
            if (name.length() > limits.get(Limit.MAX_TAG_NAME_LENGTH)) {
                error(
                        argument,
                        "the tag's name is longer than " + LimitChecks.describe(limits, Limit.MAX_TAG_NAME_LENGTH),
                        null);
            }
            ValueType declared = declarations.of(name).type();
            return new Term(spelled, new Term.TagRead(name, declared), List.of(), Types.of(declared));
        }
        if (argument.kind != Node.Kind.INVALID && argument.kind != Node.Kind.NAME) {
            error(argument, "the tag must be a string literal", "write its name alone, in quotes, as in \"flow\"");
        }
        return invalid(spelled);
    }

    private static boolean endsInInterval(Node call) {
        return !call.operands.isEmpty() && call.operands.get(call.operands.size() - 1).kind == Node.Kind.INTERVAL;
    }

    private Term temporal(Node node, Signature function) {
        int first = function.argument() == Signature.Argument.NONE ? 0 : 1;
        Literals literals = function.literals();
        if (!hasArity(node, first + literals.fewest, first + literals.most, arityFix(node, function))) {
            return new Term(node, Term.INVALID, List.of(), function.result());
        }
        Term argument = argument(node, function);
        List<Object> settings = literals.read(function, node.operands.subList(first, node.operands.size()), problems);
        int result = function.result() == Types.ANY ? argument.types : function.result();
        return new Term(node, new Term.Temporal(function, settings), List.of(argument), result);
    }

    private String arityFix(Node call, Signature function) {
        boolean isCalendar = function.argument() == Signature.Argument.NONE;
        String note = "";
        if (isCalendar && call.operands.size() == function.literals().fewest - 1) {
            note = "it needs a zone: ";
        } else if (!isCalendar && call.operands.size() == 3 && endsInInterval(call)) {
            note = "only " + named(other -> other.literals() == Literals.STEPS) + " take a step: ";
        }
        return note + "write it as in " + function.example();
    }

    private Term argument(Node call, Signature function) {
        Node first = call.operands.get(0);
        if (function.argument() == Signature.Argument.NONE) {
            return new Term(call, new Term.Constant(null), List.of(), Types.ANY);
        }
        if (function.argument() == Signature.Argument.TAG) {
            return tag(first, first);
        }
        Term argument = value(first);
        int types = function.argument().types;
        String fix = null;
        if (argument.types == Types.BOOLEAN) {
            String other =
                    named(each -> each.literals() == function.literals() && each.argument().types == Types.BOOLEAN);
            fix = other + " takes a boolean; or write (b ? 1 : 0)";
        } else if (argument.types == Types.NUMBER) {
            fix = "for a number, compare it: x != 0";
        } else if (argument.action instanceof Term.Constant) {
            fix = "for a tag, write tagValue(" + problems.excerpt(first.start, first.end) + ")";
        }
        rules.require(argument, types, () -> function + " needs " + Types.describe(types), fix);
        return argument;
    }

    /** Lists some temporal functions, as in "a, b and c". */
    private String named(Predicate<Signature> chosen) {
        return temporalFunctions.values().stream()
                .filter(chosen)
                .map(Signature::name)
                .collect(Collectors.joining(", "))
                .replaceFirst(", (\\w+)$", " and $1");
    }

    private boolean hasArity(Node call, int fewest, int most, @Nullable String fix) {
        int given = call.operands.size();
        boolean variadic = most == MathFunction.VARIADIC;
        if (variadic ? given > 0 : given >= fewest && given <= most) {
            return true;
        }
        if (call.operands.stream().noneMatch(argument -> argument.kind == Node.Kind.INVALID)) {
            String count = fewest == most ? String.valueOf(most) : fewest + " or " + most;
            String wanted = variadic ? "at least 1 argument" : most == 1 ? "1 argument" : count + " arguments";
            error(call, call.value + " takes " + wanted + ", not " + given, fix);
        }
        return false;
    }

    private List<Term> values(List<Node> nodes) {
        List<Term> values = new ArrayList<>(nodes.size());
        nodes.forEach(node -> values.add(value(node)));
        return values;
    }

    private Term value(Node node) {
        if (node.kind == Node.Kind.INTERVAL) {
            String seconds = node.value instanceof Duration interval
                    ? Values.toLiteral((double) interval.toMillis() / 1_000)
                    : "a number";
            error(
                    node,
                    "an interval is not a value",
                    "it stands alone, at the end of a temporal call; for its seconds, write " + seconds);
        }
        return terms.get(node.index);
    }

    private Term reject(Node node, UnknownNames.Advice advice) {
        error(node, advice.message(), advice.fix());
        return invalid(node);
    }

    private static Term invalid(Node node) {
        return new Term(node, Term.INVALID, List.of(), Types.ANY);
    }

    private void error(Node node, String message, @Nullable String fix) {
        problems.error(node.start, node.end, message, fix);
    }
}
