package org.tagformula.core.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.TagSpec;

/** Finds the name that a misspelled one probably stands for. */
public final class Spelling {
    private Spelling() {}

    /** Spells a constant as files, options and JSON do: {@code condition-changed}. */
    public static String dashed(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /**
     * Returns the candidate nearest to a name, if any is near: ignoring letter case, within one slip of the keys for a
     * short name and two for a longer one.
     */
    public static Optional<String> nearest(String name, Collection<String> candidates) {
        String wanted = name.toLowerCase(Locale.ROOT);
        int best = mostSlips(name) + 1;
        String nearest = null;
        for (String candidate : candidates) {
            int distance = distance(wanted, 0, candidate.toLowerCase(Locale.ROOT), 0, best);
            if (distance < best) {
                best = distance;
                nearest = candidate;
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** Returns how many slips of the keys a candidate is from a name, or -1 if it is not {@linkplain #nearest near}. */
    public static int slips(String name, String candidate) {
        int cap = mostSlips(name) + 1;
        int distance = distance(name.toLowerCase(Locale.ROOT), 0, candidate.toLowerCase(Locale.ROOT), 0, cap);
        return distance < cap ? distance : -1;
    }

    private static int mostSlips(String name) {
        return name.length() < 3 ? 0 : name.length() < 6 ? 1 : 2;
    }

    /** Returns the {@link #nearest} candidate as the fix of a problem. */
    public static Optional<String> suggestion(String name, Collection<String> candidates) {
        return nearest(name, candidates).map(near -> "did you mean " + Excerpts.quoted(near) + "?");
    }

    /** Gives a warning's message and fix for a tag that is not declared, if a declared one is near. */
    public static void checkTag(String tag, TagDeclarations tags, BiConsumer<String, String> warn) {
        if (tags.of(tag).equals(TagSpec.UNDECLARED) && !tags.names().contains(tag)) {
            suggestion(tag, tags.names())
                    .ifPresent(fix -> warn.accept("tag " + Excerpts.quoted(tag) + " is not declared", fix));
        }
    }

    /** Counts insertions, deletions, changes and swaps between two suffixes, and gives up at {@code cap}. */
    private static int distance(String a, int fromA, String b, int fromB, int cap) {
        int i = fromA;
        int j = fromB;
        while (i < a.length() && j < b.length() && a.charAt(i) == b.charAt(j)) {
            i++;
            j++;
        }
        int lengthGap = Math.abs((a.length() - i) - (b.length() - j));
        if (i == a.length() || j == b.length() || lengthGap >= cap) {
            return Math.min(lengthGap, cap);
        }
        int rest = distance(a, i + 1, b, j + 1, cap - 1);
        rest = distance(a, i + 1, b, j, rest);
        rest = distance(a, i, b, j + 1, rest);
        if (a.regionMatches(i, b, j + 1, 1) && a.regionMatches(i + 1, b, j, 1)) {
            rest = distance(a, i + 2, b, j + 2, rest);
        }
        return rest + 1;
    }
}
