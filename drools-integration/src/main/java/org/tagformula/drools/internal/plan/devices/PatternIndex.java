package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the patterns that fit a tag without trying the others: a tree of the literal texts round their placeholders. */
public final class PatternIndex<T> {
    /** A pattern that fits, what was filed under it, and the device that the tag belongs to. */
    public record Match<T>(TagPattern pattern, T item, Map<String, String> device) {}

    record Entry<T>(TagPattern pattern, T item, String segmentKinds, int number) {}

    /** The texts that can come next, before a placeholder or at the end. Their lengths say what to look up. */
    private static final class Node<T> {
        final Map<String, Node<T>> inner = new HashMap<>();
        final BitSet innerLengths = new BitSet();
        final Map<String, List<Entry<T>>> last = new HashMap<>();
        final BitSet lastLengths = new BitSet();
    }

    private final Node<T> root = new Node<>();
    /** A tree for each place that a star has. To it, the segments that the star would take of a tag are one. */
    private final Map<TagPattern.Star, Node<T>> starredRoots = new HashMap<>();

    private int size;

    public void add(TagPattern pattern, T item) {
        Node<T> node = pattern.star == null ? root : starredRoots.computeIfAbsent(pattern.star, same -> new Node<>());
        for (String text : pattern.literals.subList(0, pattern.placeholders().size())) {
            node.innerLengths.set(text.length());
            node = node.inner.computeIfAbsent(text, same -> new Node<>());
        }
        String end = pattern.literals.get(pattern.placeholders().size());
        node.lastLengths.set(end.length());
        node.last
                .computeIfAbsent(end, same -> new ArrayList<>(1))
                .add(new Entry<>(pattern, item, pattern.segmentKinds(), size++));
    }

    /** Of two matches, that with the earlier segment of plain text comes first, or else that which was added first. */
    public List<Match<T>> matches(String tag) {
        List<Match<T>> matches = new ArrayList<>();
        for (Entry<T> entry : candidates(tag)) {
            Map<String, String> device = entry.pattern().match(tag);
            if (device != null) {
                matches.add(new Match<>(entry.pattern(), entry.item(), device));
            }
        }
        return matches;
    }

    /** Returns the matches that fit a pattern's tag for every device, as <code>{a}/x</code> does not fit <code>{*b}/x</code>. */
    public List<Match<T>> covering(TagPattern pattern) {
        List<Match<T>> matches = matches(Marks.tagOf(pattern, ""));
        String starred = pattern.starred();
        if (starred != null) {
            Map<String, String> marks = Marks.of(pattern, "");
            marks.computeIfPresent(starred, (name, mark) -> mark + "/" + mark + mark);
            String deeper = pattern.fill(marks);
            matches.removeIf(match -> match.pattern().match(deeper) == null);
        }
        return matches;
    }

    static <T> Stream<Match<T>> mostSpecificFirst(List<Match<T>> matches) {
        return matches.stream()
                .sorted(Comparator.comparingInt(match -> -match.pattern().specificity()));
    }

    List<Entry<T>> candidates(String tag) {
        List<Entry<T>> found = new ArrayList<>();
        collect(root, tag, 0, 0, found);
        starredRoots.forEach((star, starredRoot) -> {
            int start = star.start(tag);
            int end = star.end(tag);
            if (start >= 0 && start < end) {
                collect(starredRoot, tag.substring(0, start) + "*" + tag.substring(end), 0, 0, found);
            }
        });
        found.sort(Comparator.comparing(Entry<T>::segmentKinds).thenComparingInt(Entry::number));
        return found;
    }

    /** Follows each of a node's texts that starts in the tag at {@code from}, at {@code to} or between them. */
    private void collect(Node<T> node, String tag, int from, int to, List<Entry<T>> found) {
        BitSet lengths = node.lastLengths;
        for (int n = lengths.nextSetBit(tag.length() - to);
                n >= 0 && n <= tag.length() - from;
                n = lengths.nextSetBit(n + 1)) {
            found.addAll(node.last.getOrDefault(tag.substring(tag.length() - n), List.of()));
        }
        for (int n = node.innerLengths.nextSetBit(0); n >= 0; n = node.innerLengths.nextSetBit(n + 1)) {
            for (int start = from; start <= to && start + n < tag.length(); start++) {
                String text = tag.substring(start, start + n);
                Node<T> next = node.inner.get(text);
                // A placeholder takes as little as it can, so only a text's first place counts.
                if (next != null && tag.indexOf(text, from) == start) {
                    int slash = tag.indexOf('/', start + n);
                    collect(next, tag, start + n + 1, slash < 0 ? tag.length() : slash, found);
                }
            }
        }
    }
}
