package org.tagformula.drools.internal.monitor;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** What lies in a retired device's folders, less the devices that a star puts there, as kitchen/sink is in kitchen. */
final class RetiredFolders {
    private final Map<String, String> values;
    private final Set<String> folders;
    private final PatternIndex<TagPattern> starred = new PatternIndex<>();
    private final Set<String> othersFolders = new HashSet<>();
    private final List<String> tagsRead;

    RetiredFolders(
            Map<String, String> values,
            Set<String> folders,
            Collection<InstanceTable> tables,
            Function<String, Collection<String>> tagsReadUnder) {
        this.values = values;
        this.folders = folders;
        tables.stream()
                .flatMap(table -> table.entry.formulae().stream())
                .flatMap(formula -> formula.patterns().values().stream())
                .filter(pattern ->
                        pattern.starred() != null && pattern.placeholders().containsAll(values.keySet()))
                .forEach(pattern -> starred.add(pattern, pattern));
        tagsRead =
                folders.stream().map(tagsReadUnder).flatMap(Collection::stream).toList();
        tagsRead.stream()
                .flatMap(tag -> otherDevices(tag).stream())
                .map(match -> match.pattern().folder(match.device(), values.keySet()))
                .filter(Objects::nonNull)
                .forEach(othersFolders::add);
    }

    private List<PatternIndex.Match<TagPattern>> otherDevices(String tag) {
        return starred.matches(tag).stream()
                .filter(match -> !match.device().entrySet().containsAll(values.entrySet()))
                .toList();
    }

    /** Returns the retired device's tags that have been read. */
    List<String> tags() {
        return tagsRead.stream().filter(this::holds).toList();
    }

    /** A tag goes with the innermost folder that it is in, unless a formula would read it for another device. */
    boolean holds(String tag) {
        for (int slash = tag.lastIndexOf('/'); slash >= 0; slash = tag.lastIndexOf('/', slash - 1)) {
            String folder = tag.substring(0, slash + 1);
            if (folders.contains(folder)) {
                return otherDevices(tag).isEmpty();
            }
            if (othersFolders.contains(folder)) {
                return false;
            }
        }
        return false;
    }
}
