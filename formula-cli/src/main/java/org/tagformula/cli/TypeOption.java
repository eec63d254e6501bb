package org.tagformula.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.ValueType;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import picocli.CommandLine.Option;

/** The option that declares tags' types where no conditions file does. A picocli mixin. */
final class TypeOption {
    @Option(
            names = "--type",
            paramLabel = "TAG=TYPE",
            description = "Read a tag, or a pattern such as {pump}/running, as number, boolean or string. Repeatable.")
    Map<String, ValueType> types = new LinkedHashMap<>();

    @Nullable
    ValueType of(String tag) {
        return types.containsKey(tag)
                ? types.get(tag)
                : types.keySet().stream()
                        .filter(name -> fits(name, tag))
                        .findFirst()
                        .map(types::get)
                        .orElse(null);
    }

    /** Returns a warning for each declaration that fits none of the data's tags. */
    List<String> warnings(Set<String> tags) {
        return types.keySet().stream()
                .filter(name -> !tags.contains(name) && tags.stream().noneMatch(tag -> fits(name, tag)))
                .map(name -> "warning: --type names " + Values.toLiteral(name) + ", which the data lacks"
                        + Spelling.suggestion(name, tags).map(fix -> "; " + fix).orElse(""))
                .toList();
    }

    private static boolean fits(String name, String tag) {
        try {
            return TagPattern.parse(name).match(tag) != null;
        } catch (IllegalArgumentException strayBrace) {
            return false;
        }
    }
}
