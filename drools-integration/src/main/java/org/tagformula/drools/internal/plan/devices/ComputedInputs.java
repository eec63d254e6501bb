package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Works out, before any device is known, which tags must be read for a tag that may be computed. */
public final class ComputedInputs {
    /**
     * A tag that is read. Both texts are patterns.
     *
     * @param label the caller's label, with the values of the devices that this concerns filled in
     * @param always whether it concerns every device, and not only those that have a more literal definition
     */
    public record Input(String tag, String label, boolean always) {}

    private final ComputedTags definitions;
    /** The definitions to look among for those that apply to some devices only. */
    private final Collection<ComputedTag> exceptions;

    private final Set<Input> visited = new HashSet<>();
    private final Set<List<String>> crossed = new HashSet<>();
    private final List<Input> found = new ArrayList<>();

    private ComputedInputs(ComputedTags definitions, Collection<ComputedTag> exceptions) {
        this.definitions = definitions;
        this.exceptions = exceptions;
    }

    /** Returns the inputs of a tag as a formula spells it. One that is not computed is its own. */
    public static List<Input> of(ComputedTags definitions, String spelling, String label) {
        ComputedInputs search = new ComputedInputs(definitions, definitions.all());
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

    /** Returns the inputs that a pattern's tag has where no device has a formula of its own for it. */
    public static List<TagPattern> general(ComputedTags definitions, TagPattern pattern) {
        if (definitions.covering(pattern) == null) {
            return List.of(pattern);
        }
        ComputedInputs search = new ComputedInputs(definitions, List.of());
        search.visit(new Input(pattern.toString(), "", true), 0);
        return search.found.stream().map(input -> TagPattern.parse(input.tag())).toList();
    }

    private void visit(Input read, int depth) {
        if (depth > 2 * ComputedTags.LONGEST_CHAIN || !TagPattern.isValid(read.tag()) || !visited.add(read)) {
            return;
        }
        TagPattern pattern = TagPattern.parse(read.tag());
        String tag = Marks.tagOf(pattern, "");
        ComputedTags.Bound general = definitions.covering(pattern);
        Map<String, String> device =
                general == null ? null : general.definition().name().match(tag);
        if (general == null || device == null) {
            found.add(read);
        } else {
            for (String input : general.definition().template().tagsOf(device)) {
                visit(new Input(Marks.patternOf(input), read.label(), read.always()), depth + 1);
            }
        }
        if (!pattern.placeholders().isEmpty()) {
            exceptions.forEach(other -> visitException(read, pattern, other.name(), depth + 1));
        }
    }

    private void visitException(Input read, TagPattern pattern, TagPattern other, int depth) {
        String tag = Marks.tagOf(pattern, "");
        String otherTag = Marks.tagOf(other, "_" + depth);
        List<List<String>> pairs = segmentPairs(tag, otherTag);
        String both = pairs.stream()
                .map(pair -> Collections.max(pair, Comparator.comparingInt(Marks::literalness)))
                .collect(Collectors.joining("/"));
        Map<String, String> values = pattern.match(both);
        if (values != null && other.match(both) != null) {
            TagPattern label = TagPattern.parse(read.label());
            Map<String, String> all = Marks.of(label, "");
            all.putAll(values);
            if (!both.equals(tag)) {
                visit(new Input(Marks.patternOf(both), Marks.patternOf(label.fill(all)), false), depth);
            }
        } else if (!pairs.isEmpty()
                && pairs.stream().allMatch(pair -> Marks.mayAgree(pair.get(0), pair.get(1)))
                && crossed.add(List.of(read.label(), other.toString()))) {
            // They cross within a segment, as {site}.P7 and North.{pump} do, so it may concern any device.
            visit(new Input(Marks.patternOf(otherTag), read.label(), false), depth);
        }
    }

    /** Pairs two names' segments, with a star standing for as many as it must. There are none if they cannot be paired. */
    private static List<List<String>> segmentPairs(String one, String other) {
        List<String> a = List.of(one.split("/", -1));
        List<String> b = List.of(other.split("/", -1));
        List<String> longer = a.size() >= b.size() ? a : b;
        List<String> shorter = new ArrayList<>(a.size() >= b.size() ? b : a);
        shorter.stream()
                .filter(segment -> Marks.literalness(segment) < 0)
                .findFirst()
                .ifPresent(star -> shorter.addAll(
                        shorter.indexOf(star), Collections.nCopies(longer.size() - shorter.size(), star)));
        return shorter.size() < longer.size()
                ? List.of()
                : IntStream.range(0, longer.size())
                        .mapToObj(i -> List.of(longer.get(i), shorter.get(i)))
                        .toList();
    }
}
