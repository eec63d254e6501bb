package org.tagformula.drools.internal.plan.devices;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

    public void declare(String spelling, TagSpec spec) {
        index.add(TagPattern.parse(spelling), spec);
        names.add(spelling);
    }

    @Override
    public TagSpec of(String tag) {
        return merge(index.matches(tag), computed.find(tag));
    }

    private static TagSpec merge(List<PatternIndex.Match<TagSpec>> matches, ComputedTags.@Nullable Bound formula) {
        if (formula != null) {
            return new TagSpec(formula.definition().type(), null);
        }
        return PatternIndex.mostSpecificFirst(matches)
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
                if (!TagPattern.isValid(spelling)) {
                    return TagSpec.UNDECLARED;
                }
                TagPattern pattern = TagPattern.parse(spelling);
                return merge(index.covering(pattern), computed.covering(pattern));
            }

            @Override
            public Collection<String> names() {
                return names.size() > MOST_SUGGESTED ? List.of() : names;
            }
        };
    }
}
