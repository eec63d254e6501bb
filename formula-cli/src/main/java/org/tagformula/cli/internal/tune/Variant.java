package org.tagformula.cli.internal.tune;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.ValueType;

/** One way to write the formula, with its condition's {@code clearWhen} if there is one. */
record Variant(String when, @Nullable String clearWhen) {
    /** Returns why it would be rejected as a condition's formulae, or null. */
    @Nullable
    String error() {
        return Stream.of(when, clearWhen)
                .filter(Objects::nonNull)
                .flatMap(text ->
                        FormulaCompiler.standard().check(text, TagDeclarations.NONE, ValueType.BOOLEAN).stream())
                .filter(Diagnostic::isError)
                .map(Diagnostic::message)
                .findFirst()
                .orElse(null);
    }

    /** Returns the lines to paste: the formula, or a condition's keys. */
    List<String> lines(boolean inYaml) {
        if (clearWhen == null) {
            return List.of(inYaml ? "when: " + scalar(when) : oneLine(when));
        }
        return List.of("when: " + scalar(when), "clearWhen: " + scalar(clearWhen));
    }

    private static String oneLine(String formula) {
        return formula.strip().replace('\n', ' ');
    }

    private static String scalar(String formula) {
        String line = oneLine(formula);
        boolean plain = line.matches("[\\w(].*") && !line.contains(": ") && !line.contains(" #");
        return plain ? line : "'" + line.replace("'", "''") + "'";
    }
}
