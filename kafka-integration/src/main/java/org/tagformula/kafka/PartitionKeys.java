package org.tagformula.kafka;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.internal.plan.Footprint;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.ComputedInputs;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/**
 * Gives each instance of a formula a key, and each tag the keys of the instances that may read it. A key is a value of
 * the placeholder to partition by; a <em>place</em> is a key as formulae spell it, such as {site} or North.
 */
final class PartitionKeys {
    /** The key of shared tags. No placeholder can have this value. */
    static final String EVERYWHERE = "/";
    /** The key of the tags that give the placeholder no value. */
    static final String NONE = "";

    private static final Logger LOG = LoggerFactory.getLogger(FormulaStreams.class);
    private static final int MOST_TAGS_REMEMBERED = 200_000;

    private final @Nullable String placeholder;
    private final ComputedTags computed;
    private final PatternIndex<String> shared = new PatternIndex<>();
    /** The tags' patterns, each {@linkplain #folderOf cut} after the segment that holds the placeholder. */
    private final PatternIndex<String> folders = new PatternIndex<>();

    private final PatternIndex<TagPattern> placesByTag = new PatternIndex<>();
    private final PatternIndex<TagPattern> exceptionsByTag = new PatternIndex<>();
    private final Map<String, TagPattern> placesByName = new HashMap<>();
    private final LoadingCache<String, List<String>> keys = Caffeine.newBuilder()
            .maximumSize(MOST_TAGS_REMEMBERED)
            .executor(Runnable::run)
            .build(this::findKeys);

    /** Throws an {@link IllegalArgumentException} that names every formula whose tags could be parted. */
    PartitionKeys(
            List<Footprint> spelled, ComputedTags computed, @Nullable String placeholder, List<String> sharedTags) {
        // A computed tag runs wherever it is read, so only its inputs have keys.
        List<Footprint> footprints = spelled.stream()
                .map(each -> new Footprint(each.name(), ComputedInputs.of(computed, each.tags(), true), each.rules()))
                .toList();
        this.computed = computed;
        this.placeholder = placeholder;
        sharedTags.forEach(tag -> shared.add(TagPattern.parse(tag), tag));
        if (placeholder != null) {
            indexFolders(spelled, footprints, placeholder);
        }
        List<String> refusals = new ArrayList<>();
        Map<String, Set<String>> placesByRule = new LinkedHashMap<>();
        Set<List<String>> indexed = new HashSet<>();
        List<Footprint> rootless = new ArrayList<>();
        for (Footprint footprint : footprints) {
            Map<String, String> places = placesOf(footprint);
            if (places.size() > 1) {
                refusals.add(refusal(footprint, places));
            } else if (places.isEmpty()) {
                rootless.add(footprint);
            } else {
                String place = places.keySet().iterator().next();
                placesByName.put(footprint.name(), TagPattern.parse(place));
                unshared(footprint)
                        .filter(tag -> indexed.add(List.of(tag, place)))
                        .forEach(tag -> placesByTag.add(TagPattern.parse(tag), TagPattern.parse(place)));
                footprint
                        .rules()
                        .forEach(rule -> placesByRule
                                .computeIfAbsent(rule, same -> new TreeSet<>())
                                .add(place));
            }
        }
        if (!refusals.isEmpty()) {
            throw new IllegalArgumentException(String.join("\n", refusals));
        }
        // A rule that joins a formula of shared tags with a site's needs that fact wherever there are sites.
        rootless.forEach(footprint -> placesByName.put(
                footprint.name(),
                TagPattern.literal(
                        footprint.rules().stream().anyMatch(placesByRule::containsKey) ? EVERYWHERE : NONE)));
        spelled.forEach(this::indexExceptions);
        placesByRule.forEach(PartitionKeys::warnIfApart);
    }

    /** Where a tag has a formula of its own for some devices, sends its inputs to those: to all, if they do not say which. */
    private void indexExceptions(Footprint footprint) {
        String place =
                Objects.requireNonNull(placesByName.get(footprint.name())).toString();
        footprint.tags().stream()
                .flatMap(tag -> ComputedInputs.of(computed, tag, place).stream())
                .filter(input -> !input.always())
                .forEach(input -> {
                    TagPattern tag = TagPattern.parse(input.tag());
                    TagPattern key = TagPattern.parse(input.label());
                    exceptionsByTag.add(
                            tag,
                            tag.placeholders().containsAll(key.placeholders()) ? key : TagPattern.literal(EVERYWHERE));
                });
    }

    /** Sends the starred tags that messages read to their devices, which their folders cannot be trusted to do. */
    PartitionKeys alsoRead(List<String> spellings) {
        ComputedInputs.of(computed, spellings, false).stream()
                .filter(this::hasPlaceholder)
                .map(TagPattern::parse)
                .filter(pattern -> pattern.starred() != null)
                .forEach(pattern -> placesByTag.add(pattern, TagPattern.parse("{" + placeholder + "}")));
        return this;
    }

    private void indexFolders(List<Footprint> spelled, List<Footprint> footprints, String name) {
        List<TagPattern> patterns = spelled.stream()
                .flatMap(footprint -> footprint.tags().stream())
                .distinct()
                .map(TagPattern::parse)
                .toList();
        Set<String> known = new TreeSet<>();
        patterns.forEach(pattern -> known.addAll(pattern.placeholders()));
        if (!known.contains(name)) {
            throw new IllegalArgumentException("no formula has the placeholder {" + name + "} to partition by; "
                    + (known.isEmpty() ? "they have none" : "they have " + known));
        }
        footprints.stream()
                .flatMap(this::unshared)
                .filter(this::hasPlaceholder)
                .map(this::folderOf)
                .distinct()
                .forEach(folder -> folders.add(TagPattern.parse(folder), folder));
    }

    /** Only the number of segments after a star says where it ends, so a folder with one keeps them, as placeholders. */
    private String folderOf(String spelling) {
        String folder =
                startsOf(spelling).filter(this::hasPlaceholder).findFirst().orElseThrow();
        return TagPattern.parse(folder).starred() == null
                ? folder
                : folder
                        + LongStream.range(
                                        startsOf(folder).count(),
                                        startsOf(spelling).count())
                                .mapToObj(i -> "/{_" + i + "}")
                                .collect(Collectors.joining());
    }

    /** Returns a name's first segment, its first two, and so on up to the whole of it. */
    private static Stream<String> startsOf(String tag) {
        Stream.Builder<String> starts = Stream.builder();
        for (int slash = tag.indexOf('/'); slash >= 0; slash = tag.indexOf('/', slash + 1)) {
            starts.add(tag.substring(0, slash));
        }
        return starts.add(tag).build();
    }

    private boolean hasPlaceholder(String spelling) {
        return placeholder != null && TagPattern.parse(spelling).placeholders().contains(placeholder);
    }

    private Stream<String> unshared(Footprint footprint) {
        return footprint.tags().stream()
                .filter(tag -> shared.covering(TagPattern.parse(tag)).isEmpty());
    }

    /** Returns the places that a formula is tied to, each with a tag that ties it. */
    private Map<String, String> placesOf(Footprint footprint) {
        Map<String, String> places = new LinkedHashMap<>();
        footprint.tags().stream()
                .filter(this::hasPlaceholder)
                .findFirst()
                .ifPresent(tag -> places.put("{" + placeholder + "}", tag));
        unshared(footprint).filter(tag -> !hasPlaceholder(tag)).forEach(tag -> places.putIfAbsent(placeOf(tag), tag));
        return places;
    }

    private String placeOf(String spelling) {
        // The tag's own placeholders go in as single characters, which no match can cut in two.
        TagPattern pattern = TagPattern.parse(spelling);
        Map<String, String> standIns = new HashMap<>();
        pattern.placeholders()
                .forEach(name -> standIns.putIfAbsent(name, Character.toString(0xE000 + standIns.size())));
        String place = keyByFolder(pattern.fill(standIns)).replace("{", "{{").replace("}", "}}");
        for (Map.Entry<String, String> standIn : standIns.entrySet()) {
            place = place.replace(standIn.getValue(), "{" + standIn.getKey() + "}");
        }
        return place;
    }

    private String keyByFolder(String tag) {
        return startsOf(tag)
                .flatMap(start -> folders.matches(start).stream()
                        .filter(match -> match.pattern().starred() == null || start.equals(tag)))
                .max(Comparator.comparing((PatternIndex.Match<String> match) ->
                                match.item().length())
                        .thenComparing(PatternIndex.Match::item))
                .map(match -> match.device().get(placeholder))
                .orElse(NONE);
    }

    private String refusal(Footprint footprint, Map<String, String> places) {
        return Excerpts.of(footprint.name()) + " reads tags that could land on different partitions: "
                + places.entrySet().stream()
                        .limit(3)
                        .map(place -> Excerpts.quoted(place.getValue())
                                + (place.getKey().equals(NONE)
                                        ? " has no " + placeholder
                                        : " goes by " + placeholder + " " + place.getKey()))
                        .collect(Collectors.joining(", and "))
                + ". Declare the tags that every " + placeholder + " needs as shared, or put "
                + (footprint.tags().stream()
                                .map(TagPattern::parse)
                                .anyMatch(tag -> Objects.equals(tag.starred(), placeholder))
                        ? "{*"
                        : "{")
                + placeholder + "} in each tag.";
    }

    private static void warnIfApart(String rule, Set<String> places) {
        if (places.size() > 1) {
            LOG.warn(
                    "The rule \"{}\" names formulae whose keys differ, {}, and it sees only one partition's facts."
                            + " If it joins them, declare the tags of all but one as shared.",
                    rule,
                    places);
        }
    }

    /** Returns the keys under which a tag's readings are sent: nearly always one. */
    List<String> keysOf(String tag) {
        return keys.get(tag);
    }

    private List<String> findKeys(String tag) {
        if (!shared.matches(tag).isEmpty()) {
            return List.of(EVERYWHERE);
        }
        Set<String> keys = new LinkedHashSet<>(keysIn(placesByTag, tag));
        // A tag that no formula reads stays with its site, for messages and for formulae that are added later.
        if (keys.isEmpty()) {
            keys.add(keyByFolder(tag));
        }
        keys.addAll(keysIn(exceptionsByTag, tag));
        return keys.contains(EVERYWHERE) ? List.of(EVERYWHERE) : List.copyOf(keys);
    }

    private static List<String> keysIn(PatternIndex<TagPattern> places, String tag) {
        return places.matches(tag).stream()
                .map(match -> match.item().fill(match.device()))
                .toList();
    }

    /** Returns the key under which a command is sent. A retirement may end instances of any key, such as each site's P1. */
    String keyOf(Command command) {
        return command.verb() == Command.Verb.RETIRE
                ? EVERYWHERE
                : keyOf(PlanEntry.CONDITION + command.condition(), command.device());
    }

    private String keyOf(String name, Map<String, String> device) {
        return Objects.requireNonNull(placesByName.get(name), name).fill(device);
    }

    /** Returns whether an instance runs in a partition. */
    boolean runsIn(int partition, int partitions, String name, Map<String, String> device) {
        String key = keyOf(name, device);
        return key.equals(EVERYWHERE) || Partitioner.partitionOf(key, partitions) == partition;
    }
}
