package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A tag's name in which {@code {name}} stands for text with no '/', and doubled braces for literal ones. */
public final class TagPattern {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([\\p{L}_][\\p{L}\\p{N}_-]*+)}");

    /** Literal text before, between and after the placeholders: one more than there are of those. */
    final List<String> literals;

    private final List<String> placeholders;

    private TagPattern(List<String> literals, List<String> placeholders) {
        this.literals = List.copyOf(literals);
        this.placeholders = List.copyOf(placeholders);
    }

    /** Reads a pattern, or throws an {@link IllegalArgumentException} for a stray brace. */
    public static TagPattern parse(String text) {
        List<String> literals = new ArrayList<>();
        List<String> placeholders = new ArrayList<>();
        StringBuilder literal = new StringBuilder();
        for (int i = 0; i < text.length(); ) {
            char c = text.charAt(i);
            if ((c != '{' && c != '}') || text.startsWith(c == '{' ? "{{" : "}}", i)) {
                literal.append(c);
                i += c == '{' || c == '}' ? 2 : 1;
                continue;
            }
            Matcher placeholder = PLACEHOLDER.matcher(text).region(i, text.length());
            if (!placeholder.lookingAt()) {
                throw new IllegalArgumentException(
                        "a brace in a tag's name must belong to a placeholder, such as {pump}, or be doubled");
            }
            if (literal.isEmpty() && !placeholders.isEmpty()) {
                throw new IllegalArgumentException("two placeholders need some text between them");
            }
            literals.add(literal.toString());
            literal.setLength(0);
            placeholders.add(placeholder.group(1));
            i = placeholder.end();
        }
        literals.add(literal.toString());
        return new TagPattern(literals, placeholders);
    }

    /** Returns the pattern of one tag, whatever braces its name has. */
    public static TagPattern literal(String name) {
        return new TagPattern(List.of(name), List.of());
    }

    public List<String> placeholders() {
        return placeholders;
    }

    /** Returns the tag's name for a device. A placeholder that the device lacks stays as it is written. */
    public String fill(Map<String, String> device) {
        return fill(device, placeholders.size()) + literals.get(placeholders.size());
    }

    /**
     * Returns the start of a device's tag, to the end of the segment that the last of some placeholders closes; null if
     * that placeholder closes no segment.
     */
    public @Nullable String folder(Map<String, String> device, Set<String> upTo) {
        int count = upTo.stream().mapToInt(placeholders::indexOf).max().orElse(-1) + 1;
        String next = literals.get(count);
        return next.isEmpty() || next.startsWith("/") ? fill(device, count) + "/" : null;
    }

    private String fill(Map<String, String> device, int count) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < count; i++) {
            String value = device.get(placeholders.get(i));
            name.append(literals.get(i)).append(value != null ? value : "{" + placeholders.get(i) + "}");
        }
        return name.toString();
    }

    /**
     * Returns the device that a tag belongs to, or null if the tag does not fit. Where one segment has several
     * placeholders, each but the last takes as little as it can.
     */
    public @Nullable Map<String, String> match(String tag) {
        if (!tag.startsWith(literals.get(0))) {
            return null;
        }
        Map<String, String> device = new TreeMap<>();
        int at = literals.get(0).length();
        for (int i = 0; i < placeholders.size(); i++) {
            String next = literals.get(i + 1);
            int end = i == placeholders.size() - 1 ? tag.length() - next.length() : tag.indexOf(next, at + 1);
            if (end <= at || !tag.startsWith(next, end)) {
                return null;
            }
            String value = tag.substring(at, end);
            if (value.contains("/") || !value.equals(device.computeIfAbsent(placeholders.get(i), name -> value))) {
                return null;
            }
            at = end + next.length();
        }
        if (at != tag.length()) {
            return null;
        }
        // Each instance keeps its device.
        return device.size() == 1
                ? Collections.singletonMap(placeholders.get(0), device.get(placeholders.get(0)))
                : Collections.unmodifiableMap(device);
    }

    /** Returns a digit for each segment between slashes: 1 if it holds a placeholder, or else 0. */
    String segmentKinds() {
        return Stream.of(String.join("\0", literals).split("/", -1))
                .map(segment -> segment.contains("\0") ? "1" : "0")
                .collect(Collectors.joining());
    }

    /** Returns how much of a name it fixes; of two patterns that fit a tag, the one with more is the more specific. */
    int specificity() {
        return literals.stream().mapToInt(String::length).sum();
    }
}
