package org.tagformula.drools.internal.plan.drl;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Variables;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.SourceFile;

/** The globals of a DRL file and what its rules bind, which a formula in such a rule seems able to use and is not. */
final class RuleVariables {
    private static final Pattern GLOBAL = Pattern.compile("\\bglobal\\s+[\\w.$]+(?:\\s*<[^\\n;]*>)?\\s+([\\w$]+)");
    private static final Pattern IN_TAG_NAME = Pattern.compile("\\btag\\w+\\s*\\(\\s*[\"'][^\"'$]*(\\$\\w+)");

    /** Each as its rule and its name; a global has no rule. */
    private final Set<List<String>> names;

    RuleVariables(SourceFile file, List<DrlScanner.Found> found) {
        names = Stream.concat(
                        GLOBAL.matcher(file.text()).results().map(global -> List.of("", global.group(1))),
                        found.stream()
                                .filter(each -> each.kind() == DrlScanner.Kind.VARIABLE)
                                .map(each -> List.of(each.rule(), each.text().value())))
                .collect(Collectors.toSet());
    }

    /** Rewords a problem that is about a variable with no dollar sign, which the compiler takes for a tag's name. */
    Diagnostic reword(String rule, Diagnostic problem) {
        String name = problem.source().substring(problem.start(), problem.end()).split("\\.", -1)[0];
        return problem.message().startsWith("unknown ") && has(rule, name)
                ? new Diagnostic(
                        problem.severity(),
                        problem.origin(),
                        problem.source(),
                        problem.start(),
                        problem.end(),
                        Variables.MESSAGE,
                        Variables.FIX)
                : problem;
    }

    /** Warns of a variable inside a tag's name, which names a tag that never comes. */
    void checkTagNames(String rule, Located formula, List<Diagnostic> problems) {
        IN_TAG_NAME
                .matcher(formula.value())
                .results()
                .filter(tag -> has(rule, tag.group(1)))
                .forEach(tag -> problems.add(formula.part(tag.start(1), tag.end(1))
                        .warning(
                                "in a tag's name, " + tag.group(1) + " is plain text and not the rule's variable",
                                Variables.FIX)));
    }

    private boolean has(String rule, String name) {
        return names.contains(List.of(rule, name)) || names.contains(List.of("", name));
    }
}
