package org.tagformula.core;

import java.util.List;
import java.util.stream.Collectors;

/** A formula, or a file of rules, was rejected. The message shows every problem with its place and fix. */
public final class FormulaException extends RuntimeException {
    private static final int MOST_SHOWN = 100;

    private final transient List<Diagnostic> diagnostics;

    /** Makes an exception from all of the problems found, warnings included. */
    public FormulaException(List<Diagnostic> diagnostics) {
        this.diagnostics = List.copyOf(diagnostics);
    }

    /** Returns all of the problems found, warnings included. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    @Override
    public String getMessage() {
        int hidden = diagnostics.size() - MOST_SHOWN;
        return diagnostics.stream().limit(MOST_SHOWN).map(Diagnostic::toString).collect(Collectors.joining("\n"))
                + (hidden > 0 ? "\n... and " + hidden + " more" : "");
    }
}
