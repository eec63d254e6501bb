package org.tagformula.drools.internal.plan.devices;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.Spelling;

/** A segment of a name, such as "pump{n}", that has both text and placeholders. */
record MixedSegment(TagPattern pattern) {
    /** How much longer than a text its misspelling can be, the likeliest first. */
    private static final int[] LENGTH_GAPS = {0, 1, -1, 2, -2};

    private record Span(int start, int end) {}

    /** Spells pump12 as pump{n} for Pmup{n}. A segment that has nothing near to one of the texts stays as it is. */
    String withPlaceholders(String segment) {
        if (pattern.match(segment) != null) {
            return pattern.toString();
        }
        List<String> texts = pattern.literals;
        StringBuilder spelled = new StringBuilder();
        int from = 0;
        for (int i = 0; i < texts.size(); i++) {
            boolean last = i == texts.size() - 1;
            Span span = nearest(texts.get(i), segment, from, i == 0, last);
            if (span == null) {
                return segment;
            }
            spelled.append(segment, span.start(), span.end());
            spelled.append(last ? "" : pattern.spelling(pattern.placeholders().get(i)));
            // A placeholder takes at least one character.
            from = span.end() + 1;
        }
        return spelled.toString();
    }

    private static @Nullable Span nearest(String text, String segment, int from, boolean first, boolean last) {
        Span nearest = null;
        int fewest = Integer.MAX_VALUE;
        for (int gap : LENGTH_GAPS) {
            int length = text.length() + gap;
            int room = segment.length() - length;
            int latest = first ? Math.min(0, room) : room;
            for (int start = last ? Math.max(from, room) : from; length >= 0 && start <= latest; start++) {
                int slips = Spelling.slips(text, segment.substring(start, start + length));
                if (slips >= 0 && slips < fewest) {
                    fewest = slips;
                    nearest = new Span(start, start + length);
                }
            }
        }
        return nearest;
    }
}
