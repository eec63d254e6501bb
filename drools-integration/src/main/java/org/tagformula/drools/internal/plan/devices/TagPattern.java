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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tag's name in which {@code {name}} stands for text with no '/', {@code {*name}} for one or more whole segments, and
 * doubled braces for literal ones.
 */
public final class TagPattern {
    /** Begins the tags of the session's own health. No placeholder takes any of this text, so they start no device by accident. */
    public static final String HEALTH = "$formula/";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\*?)([\\p{L}_][\\p{L}\\p{N}_-]*+)}");

    /** Literal text before, between and after the placeholders: one more than there are of those. */
    final List<String> literals;

    private final List<String> placeholders;

    final @Nullable Star star;

    /** Where a starred placeholder stands. It takes the segments that the rest of the name leaves, so nothing is guessed. */
    record Star(int index, int segmentsBefore, int segmentsAfter) {
        /** Returns where it starts in a tag, or -1 if the tag is too short. */
        int start(String tag) {
            int start = 0;
            for (int i = 0; i < segmentsBefore; i++) {
                start = tag.indexOf('/', start) + 1;
                if (start == 0) {
                    return -1;
                }
            }
            return start;
        }

        /** Returns where it ends in a tag, or -1 if the tag is too short. */
        int end(String tag) {
            int end = tag.length();
            for (int i = 0; i < segmentsAfter; i++) {
                end = tag.lastIndexOf('/', end - 1);
            }
            return end;
        }
    }

    private TagPattern(List<String> literals, List<String> placeholders, int starred) {
        this.literals = List.copyOf(literals);
        this.placeholders = List.copyOf(placeholders);
        this.star = starred < 0
                ? null
                : new Star(
                        starred,
                        slashesIn(literals.subList(0, starred + 1)),
                        slashesIn(literals.subList(starred + 1, literals.size())));
    }

    private static int slashesIn(List<String> texts) {
        return (int)
                texts.stream().flatMapToInt(String::chars).filter(c -> c == '/').count();
    }

    /** Reads a pattern, or throws an {@link IllegalArgumentException} for a stray brace or a misplaced star. */
    public static TagPattern parse(String text) {
        List<String> literals = new ArrayList<>();
        List<String> placeholders = new ArrayList<>();
        StringBuilder literal = new StringBuilder();
        int starred = -1;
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
                        "a brace in a tag's name must belong to a placeholder, such as {pump} or {*device}, or be doubled");
            }
            if (literal.isEmpty() && !placeholders.isEmpty()) {
                throw new IllegalArgumentException("two placeholders need some text between them");
            }
            if (!placeholder.group(1).isEmpty()) {
                if (starred >= 0) {
                    throw new IllegalArgumentException("a tag's name can have only one starred placeholder");
                }
                requireWholeSegment(text, i, placeholder.end());
                starred = placeholders.size();
            }
            literals.add(literal.toString());
            literal.setLength(0);
            placeholders.add(placeholder.group(2));
            i = placeholder.end();
        }
        if (starred >= 0 && Collections.frequency(placeholders, placeholders.get(starred)) > 1) {
            throw new IllegalArgumentException(
                    "{*" + placeholders.get(starred) + "} cannot stand in a tag's name again without its star");
        }
        literals.add(literal.toString());
        return new TagPattern(literals, placeholders, starred);
    }

    private static void requireWholeSegment(String text, int start, int end) {
        if ((start > 0 && text.charAt(start - 1) != '/') || (end < text.length() && text.charAt(end) != '/')) {
            String written = text.substring(start, end);
            throw new IllegalArgumentException(
                    written + " stands for whole segments, so only '/' can be next to it, as in" + " home/" + written
                            + "/leak");
        }
    }

    /** Returns whether some text can be {@linkplain #parse parsed}. */
    public static boolean isValid(String text) {
        try {
            parse(text);
            return true;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Returns the pattern of one tag, whatever braces its name has. */
    public static TagPattern literal(String name) {
        return new TagPattern(List.of(name), List.of(), -1);
    }

    /** Returns whether some text, such as a formula, has a placeholder, with a star or without. */
    public static boolean isIn(String text, String placeholder) {
        return text.contains("{" + placeholder + "}") || text.contains("{*" + placeholder + "}");
    }

    /** Returns the placeholders' names, which have no star. */
    public List<String> placeholders() {
        return placeholders;
    }

    /** Returns the name of the starred placeholder, or null if there is none. */
    public @Nullable String starred() {
        return star == null ? null : placeholders.get(star.index());
    }

    /** Returns a placeholder as this pattern writes it. */
    public String spelling(String placeholder) {
        return (placeholder.equals(starred()) ? "{*" : "{") + placeholder + "}";
    }

    /** Returns whether a placeholder could take a value from some tag. */
    public boolean accepts(String placeholder, String value) {
        return placeholder.equals(starred())
                ? !("/" + value + "/").contains("//")
                : !value.isEmpty() && !value.contains("/");
    }

    /** Returns the tag's name for a device. A placeholder that the device lacks stays as it is written. */
    public String fill(Map<String, String> device) {
        return fill(device, placeholders.size()) + literals.get(placeholders.size());
    }

    /**
     * Returns the start of a device's tag, to the end of the segment that the last of some placeholders closes; null if
     * that placeholder closes no segment. With a star, other devices' folders can lie within it.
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
            name.append(literals.get(i)).append(value != null ? value : spelling(placeholders.get(i)));
        }
        return name.toString();
    }

    /**
     * Returns the device that a tag belongs to, or null if the tag does not fit. Where one segment has several
     * placeholders, each but the last takes as little as it can.
     */
    public @Nullable Map<String, String> match(String tag) {
        if (!tag.startsWith(literals.get(0))
                || (tag.startsWith(HEALTH) && !literals.get(0).startsWith(HEALTH))) {
            return null;
        }
        Map<String, String> device = new TreeMap<>();
        int at = literals.get(0).length();
        for (int i = 0; i < placeholders.size(); i++) {
            String next = literals.get(i + 1);
            int end = star != null && star.index() == i
                    ? star.end(tag)
                    : i == placeholders.size() - 1 ? tag.length() - next.length() : tag.indexOf(next, at + 1);
            if (end <= at || !tag.startsWith(next, end)) {
                return null;
            }
            String value = tag.substring(at, end);
            if (!accepts(placeholders.get(i), value)
                    || !value.equals(device.computeIfAbsent(placeholders.get(i), name -> value))) {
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

    /** Returns it as {@link #parse} reads it. */
    @Override
    public String toString() {
        return IntStream.range(0, literals.size())
                .mapToObj(i -> literals.get(i).replace("{", "{{").replace("}", "}}")
                        + (i < placeholders.size() ? spelling(placeholders.get(i)) : ""))
                .collect(Collectors.joining());
    }

    /** Returns a digit for each segment between slashes: 1 if it holds a placeholder, or else 0. */
    String segmentKinds() {
        return Stream.of(String.join("\0", literals).split("/", -1))
                .map(segment -> segment.contains("\0") ? "1" : "0")
                .collect(Collectors.joining());
    }

    /** Ranks the patterns that fit a tag: the one with more literal text is higher, and then the one with no star. */
    int specificity() {
        return 2 * literals.stream().mapToInt(String::length).sum() + (star == null ? 1 : 0);
    }
}
