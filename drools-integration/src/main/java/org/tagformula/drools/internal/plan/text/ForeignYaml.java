package org.tagformula.drools.internal.plan.text;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Spelling;

/** Tells another program's YAML file, such as application.yml, from one of ours that has a mistake. */
public final class ForeignYaml {
    private static final Pattern SPRING_FILE =
            Pattern.compile("(?is)(.*[/\\\\:])?(application|bootstrap)(-[^/\\\\]*)?\\.ya?ml");
    private static final Pattern TOP_KEY = Pattern.compile("(?m)^(?:- +)?([\\w.-]+) *:(?=\\s|$)");
    private static final List<String> OURS = List.of("conditions", "facts", "readingFacts", "tests");

    private ForeignYaml() {}

    /**
     * Gives each document of a file to a reader. If the file is rejected and seems not to be ours at all, one error
     * that says so takes the place of its problems.
     *
     * @param kind what it should be, such as "conditions file"
     * @param keys the keys at the top of such a file
     */
    public static void readOrRefuse(
            SourceFile file,
            String kind,
            List<String> keys,
            List<Diagnostic> problems,
            Consumer<List<YamlNode>> reader) {
        int before = problems.size();
        reader.accept(YamlReader.read(file, problems));
        List<Diagnostic> own = problems.subList(before, problems.size());
        if (own.stream().anyMatch(Diagnostic::isError)) {
            refusal(file, kind, keys).ifPresent(refusal -> {
                own.clear();
                own.add(refusal);
            });
        }
    }

    /** It reads the text, since such a file may be a template that does not parse. */
    private static Optional<Diagnostic> refusal(SourceFile file, String kind, List<String> keys) {
        // Many formats have 'tags', so that key tells nothing.
        List<MatchResult> found = TOP_KEY.matcher(file.text())
                .results()
                .filter(key -> Spelling.nearest(key.group(1), List.of("tags")).isEmpty())
                .toList();
        if (found.isEmpty()
                || found.stream()
                        .anyMatch(key -> Spelling.nearest(key.group(1), OURS).isPresent())) {
            return Optional.empty();
        }
        boolean spring = SPRING_FILE.matcher(file.name()).matches()
                || found.stream().anyMatch(key -> key.group(1).matches("spring(\\..*)?"));
        return Optional.of(file.error(
                found.get(0).start(1),
                found.get(0).end(1),
                "this " + (spring ? "looks like Spring's settings, and " : "") + "is not a " + kind
                        + ", whose top keys are: " + String.join(", ", keys),
                "every .yaml and .yml file of a folder is read, so move this one out, or name the others one by one"
                        + (spring ? "; the starter reads its formula.* settings by itself" : "")));
    }
}
