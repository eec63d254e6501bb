package org.tagformula.drools.internal.plan.devices;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tagformula.core.internal.Spelling;

/** Finds the tags that nearly fit a name or pattern: but for letter case, slips of the keys, or one segment more or fewer. */
public final class NearNames {
    private static final int MOST = 3;
    private static final int FAR = Integer.MAX_VALUE;

    /** Trying each segment takes time by the square of their number. */
    private static final int MOST_SEGMENTS = 16;

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    private final List<String> wanted;
    private final boolean closeOnly;
    private final List<List<String>> shortened;
    private final Map<String, MixedSegment> mixed = new HashMap<>();

    private NearNames(String spelling, boolean closeOnly) {
        this.closeOnly = closeOnly;
        wanted = segments(spelling);
        shortened = withOneFewer(wanted)
                .filter(rest -> !rest.stream().allMatch(NearNames::isPlaceholder))
                .filter(rest -> !closeOnly || !isDeviceOrArray(rest))
                .toList();
        wanted.stream()
                .filter(segment -> segment.contains("{") && !isPlaceholder(segment) && TagPattern.isValid(segment))
                .forEach(segment -> mixed.put(segment, new MixedSegment(TagPattern.parse(segment))));
    }

    /** Returns the nearest of some tags. Of those that differ only in their device, the first by name stands for all. */
    public static List<String> of(String spelling, Stream<String> tags) {
        return new NearNames(spelling, false).among(tags);
    }

    /** Like {@link #of}, but leaves out the neighbours that a sound name has too: temp for trip, and alarm2 for alarm1. */
    public static List<String> closeTo(String spelling, Stream<String> tags) {
        return new NearNames(spelling, true).among(tags);
    }

    private List<String> among(Stream<String> tags) {
        Map<String, String> byShape = new HashMap<>();
        int best = FAR - 1;
        for (String tag : (Iterable<String>) tags::iterator) {
            Fit fit = fit(tag);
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
        List<String> given = segments(tag);
        Stream<Fit> others = Stream.concat(
                withOneFewer(given).map(rest -> fit(wanted, rest, 1)),
                shortened.stream().map(rest -> fit(rest, given, 1)));
        return others.reduce(fit(wanted, given, 0), (one, other) -> other.distance() < one.distance() ? other : one);
    }

    /** A segment more or fewer is nearer than a slip, and leaves room for only one. */
    private Fit fit(List<String> wanted, List<String> given, int segmentsApart) {
        List<String> spelled = withPlaceholdersOf(wanted, given);
        boolean aligned = wanted.size() == spelled.size();
        for (int i = 0; aligned && i < wanted.size(); i++) {
            MixedSegment segment = mixed.get(wanted.get(i));
            if (segment != null) {
                spelled.set(i, segment.withPlaceholders(spelled.get(i)));
            }
        }
        String shape = String.join("/", spelled);
        int slips = Spelling.slips(String.join("/", wanted), shape);
        boolean far = slips < 0 || slips + segmentsApart > 2 || (closeOnly && aligned && !isClose(wanted, spelled));
        return new Fit(shape, far ? FAR : 2 * slips + segmentsApart);
    }

    /** Each segment must be near for its own length, and another number is another thing. */
    private static boolean isClose(List<String> wanted, List<String> given) {
        return IntStream.range(0, wanted.size()).allMatch(i -> {
            int slips = Spelling.slips(wanted.get(i), given.get(i));
            return slips == 0 || (slips > 0 && !unnumbered(wanted.get(i)).equalsIgnoreCase(unnumbered(given.get(i))));
        });
    }

    private static String unnumbered(String segment) {
        return DIGITS.matcher(segment).replaceAll("0");
    }

    /** Returns whether some segments are only the device or the array that holds the wanted tag. */
    private boolean isDeviceOrArray(List<String> rest) {
        return rest.equals(wanted.subList(0, rest.size()))
                && (isPlaceholder(rest.get(rest.size() - 1))
                        || DIGITS.matcher(wanted.get(rest.size())).matches());
    }

    /** Spells P1/flow as {pump}/flow for {pump}/flwo, so that the device's name does not count as a difference. */
    public static String withPlaceholdersOf(String spelling, String tag) {
        return String.join("/", withPlaceholdersOf(segments(spelling), segments(tag)));
    }

    private static List<String> withPlaceholdersOf(List<String> wanted, List<String> tag) {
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
        return segments;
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
