package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Works out, before any device is known, which tags must be read for a tag that may be computed. */
public final class ComputedInputs {
    /** These enclose a placeholder while its pattern is matched as a tag, and keep it apart from literal braces. */
    private static final String OPEN = "\uE000";

    private static final String CLOSE = "\uE001";

    /**
     * A tag that is read. Both texts are patterns.
     *
     * @param label the caller's label, with the values of the devices that this concerns filled in
     * @param always whether it concerns every device, and not only those that have a more literal definition
     */
    public record Input(String tag, String label, boolean always) {}

    private final ComputedTags definitions;
    private final Set<Input> visited = new HashSet<>();
    private final List<Input> found = new ArrayList<>();

    private ComputedInputs(ComputedTags definitions) {
        this.definitions = definitions;
    }

    /** Returns the inputs of a tag as a formula spells it. One that is not computed is its own. */
    public static List<Input> of(ComputedTags definitions, String spelling, String label) {
        ComputedInputs search = new ComputedInputs(definitions);
        search.visit(new Input(spelling, label, true), 0);
        return search.found;
    }

    /** Returns the inputs that some tags have for every device, or with {@code always} false, for any. */
    public static List<String> of(ComputedTags definitions, List<String> spellings, boolean always) {
        return spellings.stream()
                .flatMap(tag -> of(definitions, tag, "").stream())
                .filter(input -> input.always() || !always)
                .map(Input::tag)
                .distinct()
                .toList();
    }

    private void visit(Input read, int depth) {
        if (depth > 2 * ComputedTags.LONGEST_CHAIN || !TagPattern.isValid(read.tag()) || !visited.add(read)) {
            return;
        }
        TagPattern pattern = TagPattern.parse(read.tag());
        String tag = asTag(pattern, "");
        ComputedTags.Bound general = definitions.covering(pattern);
        Map<String, String> device =
                general == null ? null : general.definition().name().match(tag);
        if (general == null || device == null) {
            found.add(read);
        } else {
            for (String input : general.definition().template().tagsOf(device)) {
                visit(new Input(asPattern(input), read.label(), read.always()), depth + 1);
            }
        }
        for (ComputedTag other : pattern.placeholders().isEmpty() ? List.<ComputedTag>of() : definitions.all()) {
            String both = overlap(tag, asTag(other.name(), "_" + depth));
            Map<String, String> values = both.equals(tag) ? null : pattern.match(both);
            if (values != null && other.name().match(both) != null) {
                TagPattern label = TagPattern.parse(read.label());
                Map<String, String> all = marks(label, "");
                all.putAll(values);
                visit(new Input(asPattern(both), asPattern(label.fill(all)), false), depth + 1);
            }
        }
    }

    /** Returns the one name that could fit two patterns: of each two segments, the more literal. */
    private static String overlap(String one, String other) {
        List<String> a = List.of(one.split("/", -1));
        List<String> b = List.of(other.split("/", -1));
        List<String> longer = a.size() >= b.size() ? a : b;
        List<String> shorter = new ArrayList<>(a.size() >= b.size() ? b : a);
        shorter.stream()
                .filter(segment -> literalness(segment) < 0)
                .findFirst()
                .ifPresent(star -> shorter.addAll(
                        shorter.indexOf(star), Collections.nCopies(longer.size() - shorter.size(), star)));
        return IntStream.range(0, shorter.size())
                .mapToObj(i -> (literalness(shorter.get(i)) > literalness(longer.get(i)) ? shorter : longer).get(i))
                .collect(Collectors.joining("/"));
    }

    private static int literalness(String segment) {
        if (!segment.contains(OPEN)) {
            return Integer.MAX_VALUE;
        }
        return segment.startsWith(OPEN + "*")
                ? -1
                : segment.replaceAll(OPEN + ".*?" + CLOSE, "").length();
    }

    /** Returns a pattern as a tag. A suffix keeps its placeholders apart from those of the same name in another. */
    private static String asTag(TagPattern pattern, String suffix) {
        return pattern.fill(marks(pattern, suffix));
    }

    private static Map<String, String> marks(TagPattern pattern, String suffix) {
        Map<String, String> marks = new HashMap<>();
        pattern.placeholders()
                .forEach(name -> marks.put(
                        name, pattern.spelling(name).replace("{", OPEN).replace("}", suffix + CLOSE)));
        return marks;
    }

    private static String asPattern(String tag) {
        return tag.replace("{", "{{").replace("}", "}}").replace(OPEN, "{").replace(CLOSE, "}");
    }
}
