package org.tagformula.drools.internal.session;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.tagformula.drools.SessionTag;
import org.tagformula.drools.internal.plan.TagReaders;

/** Lists tags in order of name. It filters and sorts outside the monitor's lock, and takes that for a few tags at a time. */
final class TagList {
    private static final int SLICE = 1_000;

    private TagList() {}

    static List<SessionTag> of(SharedMonitor monitor, TagReaders readers, Predicate<String> named, int most) {
        if (most < 0) {
            throw new IllegalArgumentException("the number of tags to list cannot be " + most);
        }
        List<String> all = monitor.use(same -> same.tags().names());
        List<SessionTag> found = new ArrayList<>();
        List<String> names = first(all, named, most);
        while (!names.isEmpty()) {
            int missing = most - found.size();
            for (int from = 0; from < names.size(); from += SLICE) {
                found.addAll(describe(names.subList(from, Math.min(names.size(), from + SLICE)), monitor, readers));
            }
            // A tag may have gone since the copy was made, and a short page would be taken for the last.
            String last = names.get(names.size() - 1);
            names = names.size() < missing
                    ? List.of()
                    : first(all, named.and(name -> name.compareTo(last) > 0), most - found.size());
        }
        return List.copyOf(found);
    }

    private static List<String> first(List<String> names, Predicate<String> named, int most) {
        NavigableSet<String> first = new TreeSet<>();
        for (String name : most == 0 ? List.<String>of() : names) {
            if ((first.size() < most || name.compareTo(first.last()) < 0) && named.test(name)) {
                first.add(name);
            }
            if (first.size() > most) {
                first.pollLast();
            }
        }
        return List.copyOf(first);
    }

    private static List<SessionTag> describe(List<String> names, SharedMonitor monitor, TagReaders readers) {
        Map<String, List<SessionTag.Reader>> slice = new LinkedHashMap<>();
        names.forEach(name -> slice.put(name, readers.of(name)));
        return monitor.use(same -> slice.entrySet().stream()
                .map(tag -> same.tags().describe(tag.getKey(), tag.getValue()))
                .filter(Objects::nonNull)
                .toList());
    }
}
