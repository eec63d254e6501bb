package org.tagformula.drools.internal.plan.drl;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.FormulaException;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.ValueType;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;

/** One DRL file with its verbatim formulae turned into stock patterns. Every line keeps its number and its line end. */
public final class RewrittenDrl {
    public static final String BARE_FORMULA_FIX =
            "write formula( ... ) in lower case, or put it in quotes after text ==";

    private final String written;
    private final SourceFile file;
    private final RuleVariables variables;
    private final List<DrlScanner.Found> found;
    private final StringBuilder text = new StringBuilder();
    /** Where the author wrote each formula, by its text in the rewritten file. */
    private final Map<List<String>, Located> places = new HashMap<>();

    private final Map<String, Located> ruleNames = new HashMap<>();
    private final boolean cutShort;
    private int copied;

    public RewrittenDrl(SourceFile source, FormulaCompiler compiler, TagDeclarations tags, List<Diagnostic> problems) {
        this.written = source.text();
        this.file = source.padded();
        int before = problems.size();
        this.found = DrlScanner.scan(file, problems);
        RuleUnits.check(file, found, problems);
        this.cutShort = problems.size() > before;
        this.variables = new RuleVariables(file, found);
        for (DrlScanner.Found each : found) {
            switch (each.kind()) {
                case RULE_NAME -> ruleNames.putIfAbsent(each.rule(), each.text());
                case UNIT, VARIABLE -> {}
                case VERBATIM -> verbatim(each, compiler, tags, problems);
                case PATTERN_STRING -> patternString(each, problems);
                case OTHER_STRING ->
                    places.putIfAbsent(List.of(each.rule(), each.text().value()), each.text());
            }
        }
        text.append(written, copied, written.length());
    }

    private void verbatim(
            DrlScanner.Found formula, FormulaCompiler compiler, TagDeclarations tags, List<Diagnostic> problems) {
        String tidy = DrlStrings.tidy(formula.text().value());
        try {
            boolean isTest =
                    compiler.compile(formula.text().value(), tags).resultTypes().contains(ValueType.BOOLEAN);
            places.put(List.of(formula.rule(), tidy), formula.text());
            variables.checkTagNames(formula.rule(), formula.text(), problems);
            replace(
                    formula,
                    FactKind.FORMULA.className() + "(text == " + DrlStrings.literalOf(tidy)
                            + (isTest ? ", holds)" : ", value != null)"));
        } catch (FormulaException e) {
            e.diagnostics()
                    .forEach(problem -> problems.add(formula.text().place(variables.reword(formula.rule(), problem))));
            // A stand-in, so that the build goes on to find the file's other problems.
            replace(formula, FactKind.FORMULA.className() + "(holds)");
        }
    }

    /** Respells the two kinds of string that Drools cuts short or cannot compile. */
    private void patternString(DrlScanner.Found string, List<Diagnostic> problems) {
        String spelled = file.text().substring(string.start(), string.end());
        String value = string.text().value();
        if (spelled.indexOf('\n') >= 0 || (spelled.startsWith("'") && spelled.indexOf('"') >= 0)) {
            value = value.replaceAll("\\s*\n\\s*", " ");
            replace(string, DrlStrings.literalOf(value));
        }
        places.putIfAbsent(List.of(string.rule(), value), string.text());
        variables.checkTagNames(string.rule(), string.text(), problems);
    }

    private void replace(DrlScanner.Found old, String replacement) {
        String lineEnds = written.substring(old.start(), old.end()).replaceAll("[^\r\n]", "");
        text.append(written, copied, old.start()).append(replacement).append(lineEnds);
        copied = old.end();
    }

    /** Returns whether a formula has no end or is out of place, so that whatever Drools says of the file would be an echo of that. */
    public boolean isCutShort() {
        return cutShort;
    }

    public SourceFile original() {
        return file;
    }

    public String text() {
        return text.toString();
    }

    /** Returns where a rule spells a string, or null if it is not in this file. */
    public @Nullable Located placeOf(String rule, String value) {
        return places.get(List.of(rule, value));
    }

    public @Nullable Located placeOfRule(String rule) {
        return ruleNames.get(rule);
    }

    /** Refuses a formula that is compared with a fact's text in some way that the built rule does not show. */
    public void refuseStrayFormulae(Set<String> running, List<Diagnostic> problems) {
        Set<String> rulesOnFormulae = rulesMentioningText();
        for (DrlScanner.Found each : found) {
            String value = each.text().value();
            if (each.kind() == DrlScanner.Kind.OTHER_STRING
                    && rulesOnFormulae.contains(each.rule())
                    && ConstraintText.looksLikeFormula(value)
                    && !running.contains(value)) {
                problems.add(each.text()
                        .error(
                                "no pattern starts this formula, so no fact will ever have it as its text",
                                ConstraintText.PLAIN_FORM));
            }
        }
    }

    private Set<String> rulesMentioningText() {
        List<DrlScanner.Found> names = found.stream()
                .filter(each -> each.kind() == DrlScanner.Kind.RULE_NAME)
                .toList();
        Set<String> rules = new HashSet<>();
        for (int i = 0; i < names.size(); i++) {
            int end = i + 1 < names.size()
                    ? names.get(i + 1).start()
                    : file.text().length();
            if (ConstraintText.mentionsFormulaFact(
                    file.text().substring(names.get(i).end(), end))) {
                rules.add(names.get(i).rule());
            }
        }
        return rules;
    }
}
