package org.tagformula.drools.internal.plan.drl;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.tagformula.core.Diagnostic;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;

/** Finds the verbatim formulae and the strings in the conditions of a DRL text's rules and queries. */
final class DrlScanner {
    /** Something found in a rule's conditions, and the span that it takes up with its quotes or brackets. */
    record Found(Kind kind, String rule, Located text, int start, int end) {}

    enum Kind {
        UNIT,
        RULE_NAME,
        /** The name of what a rule binds. */
        VARIABLE,
        VERBATIM,
        /** A string in the pattern of one of the plugin's facts. */
        PATTERN_STRING,
        OTHER_STRING
    }

    private enum Section {
        OUTSIDE,
        HEADER,
        CONDITIONS,
        CONSEQUENCE
    }

    /** What an open bracket holds. */
    private enum Bracket {
        PATTERNS,
        ACCUMULATE,
        PLUGIN_CONSTRAINTS,
        CODE
    }

    private static final Set<String> BEFORE_PATTERNS =
            Set.of("when", "not", "exists", "forall", "collect", "and", "or");
    private static final Set<String> ACCUMULATORS = Set.of("accumulate", "acc", "groupby");
    private static final Set<String> TAG_READERS = Set.of("tagValue", "tagIsNAFor");

    /** The first word of each statement and package attribute. As in Drools, only before one does "end" end a consequence. */
    private static final Set<String> AFTER_END =
            Set.of(("rule query function declare global import activation agenda auto calendars date dialect direct"
                            + " duration enabled lock no refract ruleflow salience timer")
                    .split(" "));

    private final SourceFile file;
    private final DrlTokens tokens;
    private final List<Diagnostic> problems;
    private final List<Found> found = new ArrayList<>();
    private final Deque<Bracket> brackets = new ArrayDeque<>();
    private Section section = Section.OUTSIDE;
    private String rule = "";
    private String previous = "";

    private DrlScanner(SourceFile file, List<Diagnostic> problems) {
        this.file = file;
        this.tokens = new DrlTokens(file.text(), 0);
        this.problems = problems;
    }

    static List<Found> scan(SourceFile file, List<Diagnostic> problems) {
        DrlScanner scanner = new DrlScanner(file, problems);
        while (scanner.tokens.advance()) {
            String token = scanner.tokens.token();
            scanner.previous = scanner.take(token);
        }
        return scanner.found;
    }

    /** Handles one token, and returns the last token that it used up. */
    private String take(String token) {
        boolean keyword = brackets.isEmpty() && !previous.equals(".");
        if (section == Section.CONSEQUENCE) {
            section = token.equals("end") && keyword && endsConsequence() ? Section.OUTSIDE : section;
        } else if (section == Section.OUTSIDE && keyword && (token.equals("rule") || token.equals("query"))) {
            return begin(token);
        } else if (section == Section.OUTSIDE && keyword && token.equals("unit") && isBeforeUnitName()) {
            found.add(new Found(Kind.UNIT, rule, word(), tokens.start(), tokens.end()));
        } else if (section == Section.HEADER && keyword && token.equals("when")) {
            section = Section.CONDITIONS;
        } else if (section != Section.OUTSIDE && keyword && (token.equals("then") || token.equals("end"))) {
            section = token.equals("then") ? Section.CONSEQUENCE : Section.OUTSIDE;
        } else if (section == Section.CONDITIONS
                && token.equals("formula")
                && isPatternPosition()
                && tokens.peek().equals("(")) {
            verbatim();
            return ")";
        } else if (section == Section.CONDITIONS && isFormulaAmongConstraints(token)) {
            refuseFormulaAmongConstraints();
        } else if (section == Section.CONDITIONS && tokens.isString()) {
            Kind kind = brackets.contains(Bracket.PLUGIN_CONSTRAINTS) ? Kind.PATTERN_STRING : Kind.OTHER_STRING;
            found.add(new Found(kind, rule, string(), tokens.start(), tokens.end()));
        } else if (section == Section.CONDITIONS
                && tokens.isWord()
                && tokens.peek().equals(":")) {
            found.add(new Found(Kind.VARIABLE, rule, word(), tokens.start(), tokens.end()));
        } else {
            bracket(token);
        }
        return token;
    }

    /** A field, a global or a package can be named "unit" too. */
    private boolean isBeforeUnitName() {
        String next = tokens.peek();
        return found.isEmpty()
                && !previous.equals(":")
                && next.matches("\\p{L}.*")
                && !AFTER_END.contains(next)
                && !next.equals("end");
    }

    private boolean endsConsequence() {
        String next = tokens.peek(tokens.peek().equals(";") ? 2 : 1);
        return next.isEmpty() || AFTER_END.contains(next);
    }

    private boolean isFormulaAmongConstraints(String token) {
        return brackets.contains(Bracket.PLUGIN_CONSTRAINTS)
                && !previous.equals(".")
                && TAG_READERS.contains(token)
                && tokens.peek().equals("(");
    }

    /** Drools would only say that it cannot resolve a method. */
    private void refuseFormulaAmongConstraints() {
        problems.add(file.error(
                tokens.start(),
                tokens.end(),
                "a formula cannot stand bare in a fact's pattern",
                RewrittenDrl.BARE_FORMULA_FIX));
        brackets.clear();
        section = Section.CONSEQUENCE;
    }

    private String begin(String keyword) {
        // In a declared type, "rule : String" is a field.
        if (!tokens.peek().equals(":") && !tokens.peek().equals(".") && tokens.advance()) {
            Located name = tokens.isString() ? string() : word();
            rule = name.value();
            found.add(new Found(Kind.RULE_NAME, rule, name, tokens.start(), tokens.end()));
            section = keyword.equals("rule") ? Section.HEADER : Section.CONDITIONS;
        }
        return "when";
    }

    private Located word() {
        return new Located(tokens.token(), file, tokens.start(), tokens.end());
    }

    private Located string() {
        return new Located(DrlStrings.valueOf(tokens.token()), file, tokens.start() + 1, tokens.end() - 1);
    }

    private void bracket(String token) {
        if (token.equals("(")) {
            brackets.push(opened());
        } else if (token.equals("{") || token.equals("[")) {
            brackets.push(Bracket.CODE);
        } else if (token.equals(")") || token.equals("}") || token.equals("]")) {
            brackets.poll();
        } else if ((token.equals(";") || token.equals(",")) && brackets.peek() == Bracket.ACCUMULATE) {
            brackets.pop();
            brackets.push(Bracket.CODE);
        }
    }

    private Bracket opened() {
        if (!isPatternPosition()) {
            return Bracket.CODE;
        }
        if (FactKind.named(previous) != null) {
            return Bracket.PLUGIN_CONSTRAINTS;
        }
        if (ACCUMULATORS.contains(previous)) {
            return Bracket.ACCUMULATE;
        }
        boolean afterName = !previous.isEmpty() && Character.isJavaIdentifierPart(previous.charAt(0));
        return !afterName || BEFORE_PATTERNS.contains(previous) ? Bracket.PATTERNS : Bracket.CODE;
    }

    private boolean isPatternPosition() {
        Bracket inner = brackets.peek();
        return (inner == null || inner == Bracket.PATTERNS || inner == Bracket.ACCUMULATE)
                && !previous.equals(".")
                && !previous.equals("from");
    }

    /** Reads to the matching bracket. Comments become spaces, so that the formula's offsets stay the file's. */
    private void verbatim() {
        int start = tokens.start();
        tokens.advance();
        int open = tokens.end();
        StringBuilder text = new StringBuilder();
        int depth = 1;
        while (tokens.advance() && !tokens.token().equals("then")) {
            String token = tokens.token();
            if (token.indexOf('\n') >= 0 || token.equals("\"") || token.equals("'")) {
                problems.add(file.error(
                        tokens.start(),
                        tokens.start() + 1,
                        "the string is not closed on its line",
                        "end it with " + token.charAt(0)));
                tokens.resumeAt(file.lineEnd(tokens.start()));
                return;
            }
            depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
            if (depth == 0) {
                found.add(new Found(
                        Kind.VERBATIM,
                        rule,
                        new Located(text.toString(), file, open, open + text.length()),
                        start,
                        tokens.end()));
                return;
            }
            text.append(" ".repeat(tokens.start() - open - text.length())).append(token);
        }
        problems.add(file.error(start, open, "the bracket of this formula is not closed", "add the ')'"));
        section = Section.CONSEQUENCE;
    }
}
