package org.tagformula.drools.internal.plan;

import java.util.List;
import java.util.stream.Stream;
import org.tagformula.drools.SessionTag.Reader;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.PatternIndex;

/** Which of a plan's conditions, rules and computed tags name a tag in their formulae. */
public final class TagReaders {
    private final PatternIndex<PlanEntry> index = new PatternIndex<>();
    private final ComputedTags computed;

    public TagReaders(Plan plan) {
        computed = plan.conditions().tags().computed();
        for (PlanEntry entry : PlanEntry.allOf(plan).values()) {
            entry.formulae().forEach(formula -> formula.patterns().values().forEach(tag -> index.add(tag, entry)));
        }
    }

    /** Returns the condition that an entry is, or the rules that name it. */
    public static List<Reader> behind(PlanEntry entry) {
        if (entry instanceof PlanEntry.OfRules of) {
            return of.named().rules().stream()
                    .sorted()
                    .map(rule -> new Reader(Reader.Kind.RULE, rule))
                    .toList();
        }
        return entry instanceof PlanEntry.OfCondition of
                ? List.of(new Reader(Reader.Kind.CONDITION, of.condition().name()))
                : List.of();
    }

    public List<Reader> of(String tag) {
        return index.matches(tag).stream().flatMap(this::readers).distinct().toList();
    }

    private Stream<Reader> readers(PatternIndex.Match<PlanEntry> match) {
        if (!(match.item() instanceof PlanEntry.OfTag of)) {
            return behind(match.item()).stream();
        }
        // A more literal definition may give this device's tag, from other inputs.
        String name = of.definition().name().fill(match.device());
        ComputedTags.Bound applied = computed.find(name);
        return applied != null
                        && applied.definition()
                                .spelling()
                                .equals(of.definition().spelling())
                ? Stream.of(new Reader(Reader.Kind.COMPUTED_TAG, name))
                : Stream.empty();
    }
}
