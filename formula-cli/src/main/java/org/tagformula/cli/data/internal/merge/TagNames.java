package org.tagformula.cli.data.internal.merge;

import java.io.File;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.tagformula.cli.data.DataOptions;
import org.tagformula.cli.data.internal.scan.Series;
import org.tagformula.cli.data.internal.scan.Survey;

/** Gives each series its tag: its name, with as much of its device before it as tells it from its namesakes. */
public final class TagNames {
    private TagNames() {}

    /** Names the series of all files together, and returns the tags by index, which is in order of name. */
    public static List<String> assign(List<Survey> surveys, DataOptions options) {
        Map<String, Set<List<String>>> devicesByName = new HashMap<>();
        for (Survey survey : surveys) {
            for (Series series : survey.allSeries()) {
                devicesByName
                        .computeIfAbsent(series.name, name -> new HashSet<>())
                        .add(series.device);
            }
        }
        BitSet telling = new BitSet();
        devicesByName.values().forEach(devices -> markDifferences(devices, telling));
        Set<String> tags = new TreeSet<>();
        for (Survey survey : surveys) {
            for (Series series : survey.allSeries()) {
                StringBuilder tag = new StringBuilder(options.filePrefix ? stem(survey.file) + "/" : "");
                if (options.sheetPrefix && !series.sheet.isEmpty()) {
                    tag.append(series.sheet).append('/');
                }
                for (int i = 0; i < series.device.size(); i++) {
                    if ((telling.get(i) || !options.deviceColumns.isEmpty())
                            && !series.device.get(i).isEmpty()) {
                        tag.append(series.device.get(i)).append('/');
                    }
                }
                series.tag = tag.append(series.name).toString();
                tags.add(series.tag);
            }
        }
        List<String> sorted = List.copyOf(tags);
        surveys.stream()
                .flatMap(survey -> survey.allSeries().stream())
                .forEach(series -> series.tagIndex = Collections.binarySearch(sorted, series.tag));
        return sorted;
    }

    private static void markDifferences(Set<List<String>> devices, BitSet telling) {
        List<String> longest = Collections.max(devices, Comparator.comparingInt(List::size));
        for (List<String> device : devices) {
            for (int i = 0; !device.isEmpty() && i < longest.size(); i++) {
                if (i >= device.size() || !device.get(i).equals(longest.get(i))) {
                    telling.set(i);
                }
            }
        }
    }

    private static String stem(String file) {
        return new File(file).getName().replaceFirst("(?i)(?<=.)\\.\\w+(\\.gz)?$", "");
    }
}
