package org.tagformula.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.tagformula.core.internal.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** Reads an option's enum as the manual spells it: LINE_PROTOCOL is line-protocol, in any letter case. */
record Choice<T>(Class<T> type) implements ITypeConverter<T> {
    static void registerAll(CommandLine commandLine) {
        commandLine.getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().options().stream())
                .map(OptionSpec::auxiliaryTypes)
                .flatMap(Arrays::stream)
                .filter(Class::isEnum)
                .forEach(type -> register(type, commandLine));
    }

    private static <T> void register(Class<T> type, CommandLine commandLine) {
        commandLine.registerConverter(type, new Choice<>(type));
    }

    @Override
    public T convert(String text) {
        List<T> choices = List.of(type.getEnumConstants());
        return choices.stream()
                .filter(choice -> spell(choice).equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> new TypeConversionException("'" + text + "' is none of "
                        + choices.stream().map(Choice::spell).collect(Collectors.joining(", "))));
    }

    private static String spell(Object choice) {
        return Spelling.dashed((Enum<?>) choice);
    }
}
