package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tagformula.core.internal.Spelling;

/** Finds the tags that nearly fit a name or pattern: but for letter case, slips of the keys, or one segment more or fewer. */
public final class NearNames {
    private static final int MOST = 3;
    private static final int FAR = Integer.MAX_VALUE;

    /** Trying each segment takes time by the square of their number. */
    private static final int MOST_SEGMENTS = 16;

    private final List<String> wanted;
    private final List<List<String>> shortened;

    /** The segments such as "pump{n}", which have both text and a placeholder. */
    private final List<TagPattern> mixed;

    private NearNames(String spelling) {
        wanted = segments(spelling);
        shortened = withOneFewer(wanted)
                .filter(rest -> !rest.stream().allMatch(NearNames::isPlaceholder))
                .toList();
        mixed = wanted.stream()
                .filter(segment -> segment.contains("{") && !isPlaceholder(segment) && TagPattern.isValid(segment))
                .map(TagPattern::parse)
                .toList();
    }

    /** Returns the nearest of some tags. Of those that differ only in their device, the first by name stands for all. */
    public static List<String> of(String spelling, Stream<String> tags) {
        NearNames search = new NearNames(spelling);
        Map<String, String> byShape = new HashMap<>();
        int best = FAR - 1;
        for (String tag : (Iterable<String>) tags::iterator) {
            Fit fit = search.fit(tag);
            if (fit.distance() < best) {
                best = fit.distance();
                byShape.clear();
            }
            if (fit.distance() == best) {
                byShape.merge(fit.shape(), tag, (one, other) -> one.compareTo(other) < 0 ? one : other);
            }
        }
        return byShape.values().stream().sorted().limit(MOST).toList();
    }

    private record Fit(String shape, int distance) {}

    private Fit fit(String tag) {
        List<String> given = segments(tag).stream().map(this::asMixed).toList();
        Stream<Fit> others = Stream.concat(
                withOneFewer(given).map(rest -> fit(wanted, rest, 1)),
                shortened.stream().map(rest -> fit(rest, given, 1)));
        return others.reduce(fit(wanted, given, 0), (one, other) -> other.distance() < one.distance() ? other : one);
    }

    /** A segment more or fewer is nearer than a slip, and leaves room for only one. */
    private static Fit fit(List<String> wanted, List<String> given, int segmentsApart) {
        String shape = withPlaceholdersOf(wanted, given);
        int slips = Spelling.slips(String.join("/", wanted), shape);
        return new Fit(shape, slips < 0 || slips + segmentsApart > 2 ? FAR : 2 * slips + segmentsApart);
    }

    private String asMixed(String segment) {
        return mixed.stream()
                .filter(pattern -> pattern.match(segment) != null)
                .map(TagPattern::toString)
                .findFirst()
                .orElse(segment);
    }

    /** Spells P1/flow as {pump}/flow for {pump}/flwo, so that the device's name does not count as a difference. */
    public static String withPlaceholdersOf(String spelling, String tag) {
        return withPlaceholdersOf(segments(spelling), segments(tag));
    }

    private static String withPlaceholdersOf(List<String> wanted, List<String> tag) {
        List<String> segments = new ArrayList<>(tag);
        int surplus = segments.size() - wanted.size();
        for (int i = 0; surplus > 0 && wanted.size() > 1 && i < wanted.size(); i++) {
            if (isPlaceholder(wanted.get(i)) && wanted.get(i).startsWith("{*")) {
                segments.subList(i, i + surplus).clear();
                break;
            }
        }
        for (int i = 0; wanted.size() == segments.size() && wanted.size() > 1 && i < wanted.size(); i++) {
            if (isPlaceholder(wanted.get(i))) {
                segments.set(i, wanted.get(i));
            }
        }
        return String.join("/", segments);
    }

    private static boolean isPlaceholder(String segment) {
        return segment.length() > 2 && segment.lastIndexOf('{') == 0 && segment.indexOf('}') == segment.length() - 1;
    }

    private static List<String> segments(String name) {
        return List.of(name.split("/", -1));
    }

    private static Stream<List<String>> withOneFewer(List<String> segments) {
        int count = segments.size() > 1 && segments.size() <= MOST_SEGMENTS ? segments.size() : 0;
        return IntStream.range(0, count).mapToObj(index -> {
            List<String> rest = new ArrayList<>(segments);
            rest.remove(index);
            return rest;
        });
    }
}
