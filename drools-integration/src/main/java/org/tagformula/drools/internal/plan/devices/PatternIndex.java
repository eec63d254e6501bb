package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the patterns that fit a tag without trying the others: a tree with one level for each segment. */
public final class PatternIndex<T> {
    /** A pattern that fits, what was filed under it, and the device that the tag belongs to. */
    public record Match<T>(TagPattern pattern, T item, Map<String, String> device) {}

    /** The key null stands for a segment with a placeholder. */
    private final Map<@Nullable String, PatternIndex<T>> children = new HashMap<>();

    private final List<Map.Entry<TagPattern, T>> entries = new ArrayList<>();

    public void add(TagPattern pattern, T item) {
        PatternIndex<T> node = this;
        for (String segment : pattern.segments()) {
            node = node.children.computeIfAbsent(segment, key -> new PatternIndex<>());
        }
        node.entries.add(Map.entry(pattern, item));
    }

    public List<Match<T>> matches(String tag) {
        if (children.isEmpty()) {
            return List.of();
        }
        List<PatternIndex<T>> level = List.of(this);
        for (String segment : tag.split("/", -1)) {
            level = level.stream()
                    .flatMap(node -> Stream.of(node.children.get(segment), node.children.get(null)))
                    .filter(Objects::nonNull)
                    .toList();
        }
        List<Match<T>> matches = new ArrayList<>();
        for (PatternIndex<T> leaf : level) {
            for (Map.Entry<TagPattern, T> entry : leaf.entries) {
                Map<String, String> device = entry.getKey().match(tag);
                if (device != null) {
                    matches.add(new Match<>(entry.getKey(), entry.getValue(), device));
                }
            }
        }
        return matches;
    }
}
