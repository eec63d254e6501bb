package org.tagformula.cli;

import java.util.Stack;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Takes the next argument even if it looks like an option, as -exp(1) and -hypot(3, 4) do. */
final class FormulaArgument implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> arguments, ArgSpec argument, CommandSpec command) {
        if (arguments.isEmpty() || (argument.isOption() && argument.getValue() != null)) {
            throw new ParameterException(command.commandLine(), "give -e once, and a formula after it");
        }
        argument.setValue(arguments.pop());
    }
}
