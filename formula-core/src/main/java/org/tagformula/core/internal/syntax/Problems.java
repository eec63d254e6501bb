package org.tagformula.core.internal.syntax;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Excerpts;

/** Gathers the diagnostics of one formula from every stage. */
public final class Problems {
    private static final int MOST_KEPT = 50;

    private final String source;
    private final List<Diagnostic> found = new ArrayList<>();
    private int errors;

    public Problems(String source) {
        this.source = source;
    }

    public void error(int start, int end, String message, @Nullable String fix) {
        if (errors++ < MOST_KEPT) {
            found.add(new Diagnostic(Diagnostic.Severity.ERROR, null, source, start, end, message, fix));
        }
    }

    public void warning(int start, int end, String message, String fix) {
        if (found.size() < MOST_KEPT) {
            found.add(new Diagnostic(Diagnostic.Severity.WARNING, null, source, start, end, message, fix));
        }
    }

    public boolean hasErrors() {
        return errors > 0;
    }

    public String source() {
        return source;
    }

    public String excerpt(int start, int end) {
        return Excerpts.of(source, start, end);
    }

    public List<Diagnostic> inSourceOrder() {
        return found.isEmpty()
                ? List.of()
                : found.stream()
                        .sorted(Comparator.comparingInt(Diagnostic::start))
                        .toList();
    }
}
