package org.tagformula.drools.internal.plan.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tagformula.core.Diagnostic;

/** Explains the ways in which YAML misreads formulae and templates. */
final class YamlAdvice {
    private static final Pattern KEY_AND_VALUE =
            Pattern.compile("\\s*+(?:- )?((?:\"[^\"]*+\"|'[^']*+'|[\\w.$/-]++):)\\s++([^\\s{\\[].*+)");
    private static final String QUOTE_IT = "put the text in quotes, or on the lines below a '>-'";

    private YamlAdvice() {}

    /** Returns the line at an offset with its value quoted, as a fix. */
    static String quoteLine(SourceFile file, int offset) {
        Matcher line = line(file, offset);
        return line.matches()
                ? "write " + line.group(1) + " '" + line.group(2).strip().replace("'", "''") + "'"
                : QUOTE_IT;
    }

    static Diagnostic leadingMark(SourceFile file, int offset) {
        return file.error(
                offset,
                offset + 1,
                "YAML reads a leading '!' as a tag of its own, and would drop the negation",
                quoteLine(file, offset));
    }

    /** Turns the YAML parser's complaint into its likely cause. */
    static Diagnostic syntaxError(SourceFile file, int offset, String complaint) {
        String whole = file.text().substring(file.lineStart(offset), file.lineEnd(offset));
        int noBreak = file.text().lastIndexOf(":\u00a0", file.lineEnd(offset));
        if (noBreak >= 0 || whole.matches(" *\u00a0.*")) {
            int at = noBreak >= 0 ? noBreak + 1 : file.text().indexOf('\u00a0', file.lineStart(offset));
            return file.error(at, at + 1, "YAML does not take a no-break space for a space", "use a plain space");
        }
        if (whole.matches(" *\t.*")) {
            return file.error(
                    offset, offset + 1, "YAML is indented with spaces, not tabs", "replace the tabs with spaces");
        }
        if (whole.matches("\\s*\\{\\*?\\w+}.*:.*")) {
            return file.error(
                    offset, offset + 1, "YAML reads a leading '{' as the start of a map", "put the key in quotes");
        }
        Matcher line = line(file, offset);
        if (line.matches()) {
            String value = line.group(2).strip();
            if (value.startsWith("!")) {
                return leadingMark(file, line.start(2));
            }
            boolean quoted = value.startsWith("'") || value.startsWith("\"");
            if (quoted && offset > line.start(2) && !complaint.contains("escape")) {
                boolean wrapped = value.length() > 1 && value.endsWith(value.substring(0, 1));
                String fix = wrapped
                        ? "put the text, with no quotes around it, on the line below a '>-'"
                        : quoteLine(file, offset);
                return file.error(offset, offset + 1, "YAML ends a quoted text at its next quote", fix);
            }
            if (!quoted && value.contains(": ") && offset > line.start(2)) {
                return file.error(
                        offset,
                        offset + 1,
                        "YAML reads ': ' in unquoted text as the end of a key",
                        quoteLine(file, offset));
            }
        }
        int mark = whole.indexOf(": !");
        if (mark >= 0) {
            return leadingMark(file, file.lineStart(offset) + mark + 2);
        }
        return file.error(
                offset, offset + 1, "this is not valid YAML: " + complaint, whole.contains("(") ? QUOTE_IT : null);
    }

    private static Matcher line(SourceFile file, int offset) {
        return KEY_AND_VALUE.matcher(file.text()).region(file.lineStart(offset), file.lineEnd(offset));
    }
}
