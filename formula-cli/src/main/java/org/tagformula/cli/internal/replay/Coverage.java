package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.internal.plan.devices.PatternIndex;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Which of the data's tags the formulae read, and which of the formulae's tags the data lacks. */
final class Coverage {
    private static final int MOST_WARNINGS = 20;

    /** The data's tags that some formula reads. */
    final Set<String> read = new HashSet<>();

    /** By their spelling in the formulae. */
    final Map<String, TagPattern> absent;

    /** The data's tags that a formula computes, so that their readings cannot count. */
    final Set<String> computed = new LinkedHashSet<>();

    private final List<String> available = new ArrayList<>();

    Coverage(Target target, Collection<String> tags) {
        tags.forEach(tag -> (target.computed().find(tag) == null ? available : computed).add(tag));
        Map<String, TagPattern> wanted = target.tags();
        absent = new LinkedHashMap<>(wanted);
        PatternIndex<String> index = new PatternIndex<>();
        wanted.forEach((spelling, pattern) -> index.add(pattern, spelling));
        for (String tag : available) {
            index.matches(tag).forEach(match -> {
                read.add(tag);
                absent.remove(match.item());
            });
        }
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (!computed.isEmpty()) {
            warnings.add("warning: the data's readings of " + Words.some(computed)
                    + " are left out, since a computed tag takes its value from its formula");
        }
        absent.keySet().stream()
                .limit(MOST_WARNINGS)
                .map(spelling -> "warning: the data has no tag " + Values.toLiteral(spelling)
                        + nearest(spelling)
                                .map(near -> "; did you mean " + Values.toLiteral(near) + "?")
                                .orElse(""))
                .forEach(warnings::add);
        if (absent.size() > MOST_WARNINGS) {
            warnings.add("warning: nor has it " + (absent.size() - MOST_WARNINGS) + " more");
        }
        return warnings;
    }

    /** Looks for a slip of the keys, then for a name with a unit or a folder more or less, as in "flow (l/s)". */
    private Optional<String> nearest(String spelling) {
        List<String> candidates = available.stream()
                .map(tag -> withPlaceholdersOf(spelling, tag))
                .distinct()
                .toList();
        String wanted = spelling.substring(spelling.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        return Spelling.nearest(spelling, candidates)
                .or(() -> candidates.stream()
                        .filter(tag -> wanted.length() > 2
                                && tag.toLowerCase(Locale.ROOT).contains(wanted))
                        .findFirst())
                .or(() -> candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty());
    }

    /** Spells P1/flow as {pump}/flow for {pump}/flwo, so that the device's name does not count as a difference. */
    private static String withPlaceholdersOf(String spelling, String tag) {
        String[] wanted = spelling.split("/", -1);
        List<String> segments = new ArrayList<>(List.of(tag.split("/", -1)));
        int surplus = segments.size() - wanted.length;
        for (int i = 0; surplus > 0 && wanted.length > 1 && i < wanted.length; i++) {
            if (wanted[i].matches("\\{\\*[^{}]+}")) {
                segments.subList(i, i + surplus).clear();
                break;
            }
        }
        for (int i = 0; wanted.length == segments.size() && wanted.length > 1 && i < wanted.length; i++) {
            if (wanted[i].matches("\\{[^{}]+}")) {
                segments.set(i, wanted[i]);
            }
        }
        return String.join("/", segments);
    }
}
