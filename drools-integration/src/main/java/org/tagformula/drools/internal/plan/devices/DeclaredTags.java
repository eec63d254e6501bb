package org.tagformula.drools.internal.plan.devices;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;

/** Tag declarations by name or pattern. Of those that fit a tag, the most specific gives each attribute. */
public final class DeclaredTags implements TagDeclarations {
    /** Beyond this many names, comparing each undeclared tag with them all would slow loading down. */
    private static final int MOST_SUGGESTED = 2_000;

    private final PatternIndex<TagSpec> index = new PatternIndex<>();
    private final Set<String> names = new LinkedHashSet<>();

    public void declare(String spelling, TagSpec spec) {
        index.add(TagPattern.parse(spelling), spec);
        names.add(spelling);
    }

    @Override
    public TagSpec of(String tag) {
        return merge(index.matches(tag));
    }

    private static TagSpec merge(List<PatternIndex.Match<TagSpec>> matches) {
        return matches.stream()
                .sorted(Comparator.comparingInt(match -> -match.pattern().specificity()))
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
                return TagPattern.isValid(spelling)
                        ? merge(index.covering(TagPattern.parse(spelling)))
                        : TagSpec.UNDECLARED;
            }

            @Override
            public Collection<String> names() {
                return names.size() > MOST_SUGGESTED ? List.of() : names;
            }
        };
    }
}
