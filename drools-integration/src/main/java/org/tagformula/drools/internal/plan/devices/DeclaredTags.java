package org.tagformula.drools.internal.plan.devices;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;

/** Tag declarations by name or pattern. Of those that fit a tag, the most specific gives each attribute. */
public final class DeclaredTags implements TagDeclarations {
    /** Beyond this many names, comparing each undeclared tag with them all would slow loading down. */
    private static final int MOST_SUGGESTED = 2_000;

    private final PatternIndex<TagSpec> index = new PatternIndex<>();
    private final Set<String> names = new LinkedHashSet<>();
    private final ComputedTags computed = new ComputedTags();

    public ComputedTags computed() {
        return computed;
    }

    static <T> Stream<PatternIndex.Match<T>> mostSpecificFirst(PatternIndex<T> patterns, String tag) {
        return patterns.matches(tag).stream()
                .sorted(Comparator.comparingInt(match -> -match.pattern().specificity()));
    }

    public void declare(String spelling, TagSpec spec) {
        index.add(TagPattern.parse(spelling), spec);
        names.add(spelling);
    }

    @Override
    public TagSpec of(String tag) {
        ComputedTags.Bound formula = computed.find(tag);
        if (formula != null) {
            return new TagSpec(formula.definition().type(), null);
        }
        return mostSpecificFirst(index, tag)
                .map(PatternIndex.Match::item)
                .reduce((first, next) -> new TagSpec(
                        first.type() != null ? first.type() : next.type(),
                        first.maxAge() != null ? first.maxAge() : next.maxAge()))
                .orElse(TagSpec.UNDECLARED);
    }

    /** Returns these declarations for names as formulae spell them, with placeholders and doubled braces. */
    public TagDeclarations forFormulae() {
        return new TagDeclarations() {
            @Override
            public TagSpec of(String spelling) {
                return DeclaredTags.this.of(spelling.replace("{{", "{").replace("}}", "}"));
            }

            @Override
            public Collection<String> names() {
                return names.size() > MOST_SUGGESTED ? List.of() : names;
            }
        };
    }
}
