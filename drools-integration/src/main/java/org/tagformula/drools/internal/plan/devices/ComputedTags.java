package org.tagformula.drools.internal.plan.devices;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which tags are computed, and from which others. A placeholder that is left in a tag's name counts as plain text. */
public final class ComputedTags {
    /** The most computed tags that may read one another in a row. Patterns can make a row with no end. */
    public static final int LONGEST_CHAIN = 100;

    /** One computed tag: its definition, and the value of each placeholder in that. */
    public record Bound(ComputedTag definition, Map<String, String> device) {
        public List<String> inputs() {
            return definition.template().tagsOf(device);
        }

        /** Returns the inputs whose first reading starts it. */
        public List<String> startingInputs() {
            return definition.startingTags().stream()
                    .map(tag -> tag.fill(device))
                    .toList();
        }
    }

    private final Map<String, ComputedTag> definitions = new LinkedHashMap<>();
    private final PatternIndex<String> byName = new PatternIndex<>();
    private final PatternIndex<ComputedTag> byStartingTag = new PatternIndex<>();

    /** Adds a definition, or replaces one with the same name and formula that was compiled with fewer types known. */
    public void put(ComputedTag definition) {
        if (definitions.put(definition.spelling(), definition) == null) {
            byName.add(definition.name(), definition.spelling());
            definition.startingTags().forEach(tag -> byStartingTag.add(tag, definition));
        }
    }

    public Collection<ComputedTag> all() {
        return definitions.values();
    }

    public boolean hasNamesOf(ComputedTags others) {
        return definitions.keySet().containsAll(others.definitions.keySet());
    }

    /** Returns the definitions whose names fit all of a pattern's tags. */
    public Stream<ComputedTag> allCovering(TagPattern pattern) {
        return byName.covering(pattern).stream().map(match -> Objects.requireNonNull(definitions.get(match.item())));
    }

    /** Returns how a tag is computed, by the most specific name that fits it, or null if it is not. */
    public @Nullable Bound find(String tag) {
        return definitions.isEmpty() ? null : first(byName.matches(tag));
    }

    /** Like {@link #find}, among the names that fit a pattern's tag for every device. */
    public @Nullable Bound covering(TagPattern pattern) {
        return definitions.isEmpty() ? null : first(byName.covering(pattern));
    }

    private @Nullable Bound first(List<PatternIndex.Match<String>> matches) {
        return PatternIndex.mostSpecificFirst(matches)
                .findFirst()
                .map(match -> new Bound(Objects.requireNonNull(definitions.get(match.item())), match.device()))
                .orElse(null);
    }

    /** Returns a tag, and every tag that is reached from it through the chosen inputs of those that are computed. */
    public Set<String> from(String tag, Function<Bound, List<String>> inputs) {
        Set<String> reached = new LinkedHashSet<>(List.of(tag));
        List<String> latest = List.of(tag);
        for (int depth = 0; depth < LONGEST_CHAIN && !latest.isEmpty(); depth++) {
            latest = latest.stream()
                    .map(this::find)
                    .filter(Objects::nonNull)
                    .flatMap(computed -> inputs.apply(computed).stream())
                    .filter(reached::add)
                    .toList();
        }
        return reached;
    }

    /** Returns the tags whose first reading counts as a tag's own: itself, unless it is computed. */
    public List<String> startingTags(String tag) {
        return find(tag) == null
                ? List.of(tag)
                : from(tag, Bound::startingInputs).stream()
                        .filter(each -> find(each) == null)
                        .toList();
    }

    /** Returns the computed tags that a tag's first reading starts, and those that they start in turn. */
    public Set<String> startedBy(String tag) {
        if (definitions.isEmpty()) {
            return Set.of();
        }
        Set<String> started = new LinkedHashSet<>();
        addStartedBy(tag, new HashSet<>(), started);
        return started;
    }

    /**
     * No definition counts twice in a row of starts, or "{*tag}/mean" would go on to the mean of the mean for ever. All those
     * that fit their own results count as one, or they would be applied to each other in every order.
     */
    private void addStartedBy(String tag, Set<String> onTheWay, Set<String> started) {
        for (PatternIndex.Match<ComputedTag> match : byStartingTag.matches(tag)) {
            String spelling = match.item().spelling();
            String name = match.item().name().fill(match.device());
            Bound computed = find(name);
            boolean applies = computed != null
                    && computed.definition().spelling().equals(spelling)
                    && computed.device().equals(match.device());
            String kind = match.item().inputThatFitsIt().isPresent() ? "" : spelling;
            if (applies && !onTheWay.contains(kind) && started.add(name)) {
                onTheWay.add(kind);
                addStartedBy(name, onTheWay, started);
                onTheWay.remove(kind);
            }
        }
    }

    /** Returns whether other definitions compute a tag, and all that it is computed from, by the same formulae. */
    public boolean agreeOn(String tag, ComputedTags others) {
        return from(tag, Bound::inputs).stream().allMatch(each -> textOf(each).equals(others.textOf(each)));
    }

    private String textOf(String tag) {
        Bound computed = find(tag);
        return computed == null
                ? ""
                : computed.definition().template().formula().text();
    }
}
