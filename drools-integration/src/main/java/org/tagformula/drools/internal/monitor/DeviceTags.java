package org.tagformula.drools.internal.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.ComputedInputs;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Which tags show that a device is there: those that its formulae read, and the inputs of those that are computed. */
final class DeviceTags {
    final List<InstanceTable> withPlaceholders = new ArrayList<>();

    private final ComputedTags computed;
    private final PatternIndex<InstanceTable> byTag = new PatternIndex<>();
    private final PatternIndex<InstanceTable> byInput = new PatternIndex<>();

    DeviceTags(ComputedTags computed, Collection<InstanceTable> tables) {
        this.computed = computed;
        tables.forEach(this::add);
    }

    void add(InstanceTable table) {
        if (table.placeholders().isEmpty()) {
            return;
        }
        withPlaceholders.add(table);
        if (!(table.entry instanceof PlanEntry.OfTag)) {
            List<TagPattern> patterns = table.entry.template().deviceTags();
            patterns.forEach(pattern -> byTag.add(pattern, table));
            generalTags(table).filter(input -> !patterns.contains(input)).forEach(input -> byInput.add(input, table));
        }
    }

    /** Returns the devices whose formulae read a tag. */
    List<PatternIndex.Match<InstanceTable>> reading(String tag) {
        return byTag.matches(tag);
    }

    /** Returns the devices that a tag shows through computed tags. */
    Stream<PatternIndex.Match<InstanceTable>> computingFrom(String tag) {
        return Stream.concat(
                computed.startedBy(tag).stream().flatMap(started -> byTag.matches(started).stream()),
                byInput.matches(tag).stream()
                        .filter(match -> starting(match.item(), match.device()).contains(tag)));
    }

    /** Returns the devices that a tag shows, and whose own it is. */
    Stream<PatternIndex.Match<InstanceTable>> owning(String tag) {
        return Stream.concat(
                reading(tag).stream(), computingFrom(tag).filter(match -> isOwn(tag, match.item(), match.device())));
    }

    /** Returns the tags whose first reading starts a device. */
    List<String> starting(InstanceTable table, Map<String, String> device) {
        return table.tagsOf(device).stream()
                .flatMap(tag -> computed.startingTags(tag).stream())
                .toList();
    }

    /** Returns the tags that would start a device if it had no formula of its own for any tag. */
    Stream<String> general(InstanceTable table, Map<String, String> device) {
        return generalTags(table).map(pattern -> pattern.fill(device));
    }

    private Stream<TagPattern> generalTags(InstanceTable table) {
        return inputsOf(table.entry.template().deviceTags())
                .filter(pattern -> pattern.placeholders().containsAll(table.placeholders()));
    }

    /** Returns the patterns of the tags that are read for some others: for a computed one, by its general formula. */
    Stream<TagPattern> inputsOf(Collection<TagPattern> patterns) {
        return patterns.stream().flatMap(pattern -> ComputedInputs.general(computed, pattern).stream());
    }

    /** A formula for one device may read anyone's tags. Those are its own that the others have too, or that bear its name. */
    boolean isOwn(String tag, InstanceTable table, Map<String, String> device) {
        return general(table, device).anyMatch(tag::equals)
                || device.values().stream()
                        .allMatch(value ->
                                Pattern.compile("(?<![\\p{L}\\p{N}])" + Pattern.quote(value) + "(?![\\p{L}\\p{N}])")
                                                .matcher(tag)
                                                .results()
                                                .count()
                                        >= Collections.frequency(device.values(), value));
    }

    boolean hasOwnTag(Map<String, String> device) {
        return withPlaceholders.stream()
                .filter(table -> !(table.entry instanceof PlanEntry.OfTag)
                        && table.placeholders().equals(device.keySet()))
                .anyMatch(table -> starting(table, device).stream().anyMatch(tag -> isOwn(tag, table, device)));
    }
}
