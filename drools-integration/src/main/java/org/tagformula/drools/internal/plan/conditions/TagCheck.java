package org.tagformula.drools.internal.plan.conditions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaCompiler;
import org.tagformula.core.ValueType;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.internal.plan.conditions.Definitions.TagDefinition;
import org.tagformula.drools.internal.plan.devices.ComputedTag;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.drools.internal.plan.text.Located;

/** Checks what stands under {@code tags}, and compiles each computed tag after those that it reads. */
public final class TagCheck {
    private static final int MOST_SHOWN = 12;

    private final DeclaredTags tags = new DeclaredTags();
    private final FormulaCompiler compiler;
    private final List<Diagnostic> problems;
    private final Map<String, TagDefinition> byName = new LinkedHashMap<>();
    private final Set<String> compiled = new HashSet<>();
    /** For each computed tag that has been visited, the longest row of them that it begins. */
    private final Map<String, Integer> chains = new HashMap<>();

    private TagCheck(FormulaCompiler compiler, List<Diagnostic> problems) {
        this.compiler = compiler;
        this.problems = problems;
    }

    /** Returns the declarations that are sound, and adds every problem. */
    public static DeclaredTags declare(
            List<TagDefinition> definitions, FormulaCompiler compiler, List<Diagnostic> problems) {
        TagCheck check = new TagCheck(compiler, problems);
        definitions.forEach(check::declare);
        check.byName.values().forEach(check::finish);
        check.tags.computed().all().forEach(check::warnOfClashes);
        return check.tags;
    }

    private void declare(TagDefinition definition) {
        Located pattern = definition.pattern();
        TagDefinition earlier = byName.get(pattern.value());
        if (earlier != null) {
            if (!earlier.saysTheSameAs(definition)) {
                problems.add(pattern.error(
                        "this tag is declared otherwise in "
                                + earlier.pattern().file().name(),
                        "declare it once"));
            }
            return;
        }
        try {
            tags.declare(pattern.value(), definition.spec());
        } catch (IllegalArgumentException e) {
            problems.add(pattern.error(String.valueOf(e.getMessage()), "write {{ and }} for literal braces"));
            return;
        }
        byName.put(pattern.value(), definition);
        // Without types for now: only a compiled formula says which tags must be compiled before it.
        compile(definition, new DeclaredTags(), new ArrayList<>());
    }

    private void finish(TagDefinition definition) {
        TagPattern name = TagPattern.parse(definition.pattern().value());
        String tag = name.fill(Map.of());
        ComputedTags.Bound computed = tags.computed().covering(name);
        if (definition.formula() != null) {
            visit(tag, new ArrayList<>());
            compileOnce(definition);
        } else if (computed != null && !definition.spec().equals(tags.of(tag))) {
            problems.add(definition
                    .pattern()
                    .warning(
                            "this tag is computed, as "
                                    + Excerpts.quoted(computed.definition().spelling())
                                    + ", so this declaration has no effect",
                            "give it a formula of its own, or give the computed tags a name that does not fit it"));
        }
    }

    private void warnOfClashes(ComputedTag computed) {
        Located place = Objects.requireNonNull(byName.get(computed.spelling())).pattern();
        ValueType type = computed.type();
        tags.computed()
                .allCovering(computed.name())
                .filter(general -> type != null && general.type() != null && general.type() != type)
                .findFirst()
                .ifPresent(general -> problems.add(place.warning(
                        "this tag is a " + type + ", but formulae that read " + Excerpts.quoted(general.spelling())
                                + " expect a " + general.type(),
                        "give both formulae the same type")));
        // A lone placeholder is meant to fit every tag.
        computed.inputThatFitsIt()
                .filter(input -> !input.toString()
                        .equals(input.spelling(input.placeholders().get(0))))
                .ifPresent(input -> problems.add(place.warning(
                        "this name fits " + Excerpts.quoted(input.toString())
                                + ", so formulae that read that will take it for a further device",
                        "give it a name that ends otherwise")));
    }

    /** Returns the longest row of computed tags that a tag begins, or -1 after reporting one that is endless or too long. */
    private int visit(String tag, List<String> path) {
        ComputedTags.Bound computed = tags.computed().find(tag);
        int longest = computed == null ? 0 : chains.getOrDefault(tag, 1);
        if (computed == null || longest < 0) {
            return longest;
        }
        TagDefinition definition =
                Objects.requireNonNull(byName.get(computed.definition().spelling()));
        if (path.contains(tag)) {
            return refuse(
                    definition,
                    "a computed tag cannot depend on itself",
                    path.subList(path.indexOf(tag), path.size()),
                    tag);
        }
        if (path.size() + longest > ComputedTags.LONGEST_CHAIN) {
            return refuse(
                    definition,
                    "more than " + ComputedTags.LONGEST_CHAIN + " computed tags depend on each other",
                    path,
                    tag);
        }
        if (!chains.containsKey(tag)) {
            path.add(tag);
            for (Iterator<String> inputs = computed.inputs().iterator(); inputs.hasNext() && longest > 0; ) {
                int below = visit(inputs.next(), path);
                longest = below < 0 ? below : Math.max(longest, below + 1);
            }
            path.remove(path.size() - 1);
            chains.put(tag, longest);
            compileOnce(definition);
        }
        return longest;
    }

    private int refuse(TagDefinition definition, String cause, List<String> path, String last) {
        String shown = Stream.concat(path.stream(), Stream.of(last))
                .limit(MOST_SHOWN)
                .map(Excerpts::quoted)
                .collect(Collectors.joining(" reads ", "", path.size() < MOST_SHOWN ? "" : " and so on"));
        problems.add(definition.pattern().error(cause + ": " + shown, null));
        return -1;
    }

    private void compileOnce(TagDefinition definition) {
        if (compiled.add(definition.pattern().value())) {
            List<Diagnostic> found = new ArrayList<>();
            compile(definition, tags, found);
            // An input is often named like its result, which it cannot have meant.
            String itself = Excerpts.quoted(definition.pattern().value()) + "?";
            found.stream()
                    .filter(problem -> !String.valueOf(problem.fix()).endsWith(itself))
                    .forEach(problems::add);
        }
    }

    private void compile(TagDefinition definition, DeclaredTags known, List<Diagnostic> found) {
        Located text = definition.formula();
        FormulaTemplate formula = text == null
                ? null
                : FormulaTemplate.compile(
                        text, compiler, known, definition.spec().type(), found);
        if (text == null || formula == null) {
            return;
        }
        ComputedTag computed = ComputedTag.of(definition.pattern().value(), formula);
        Set<String> named = computed.template().placeholders();
        for (String placeholder : formula.placeholders()) {
            if (!named.contains(placeholder)) {
                found.add(text.part(placeholder + "}")
                        .error(
                                "the tag's name has no placeholder {" + placeholder + "}",
                                Spelling.suggestion(placeholder, named).orElse("put it in the name too")));
            }
        }
        FormulaTemplate ofName =
                new FormulaTemplate(formula.formula(), Map.of(computed.spelling(), computed.name()), named);
        if (formula.requireSpellingsOf(ofName, text, found) && named.containsAll(formula.placeholders())) {
            tags.computed().put(computed);
        }
    }
}
