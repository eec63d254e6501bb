package org.tagformula.cli.data.internal.scan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Text;
import org.tagformula.cli.internal.Words;

/** What was understood of one file, and what was left out. Its size does not grow with the file's. */
public final class Report {
    private static final int MAX_ENTRIES = 30;
    private static final int MAX_RANGES = 8;

    private final Set<String> facts = new LinkedHashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Map<Event, Lines> events = new LinkedHashMap<>();
    private @Nullable String firstSkip;

    private record Event(String verb, String noun, String detail) {}

    /** Adds a few words to the file's first line. */
    public void fact(String fact) {
        if (facts.size() < MAX_ENTRIES) {
            facts.add(fact);
        }
    }

    /** Adds a line of its own. */
    public void note(String note) {
        if (notes.size() < MAX_ENTRIES) {
            notes.add(note);
        } else {
            notes.add("and more of the like");
        }
    }

    public void skip(long line, String why) {
        count(line, "skipped", "row", why);
    }

    /** Skips a row that should have held a reading; the first such is the cause given if none is read. */
    public void reject(long line, String why, String text) {
        if (firstSkip == null) {
            firstSkip = "line " + line + " is a row " + why + ": " + Text.quote(text);
        }
        count(line, "warning: skipped", "row", why, text);
    }

    public void count(long line, String verb, String noun, String detail) {
        count(line, verb, noun, detail, "");
    }

    public void count(long line, String verb, String noun, String detail, String example) {
        events.computeIfAbsent(new Event(verb, noun, detail), event -> new Lines(example))
                .add(line);
    }

    @Nullable
    String firstRejection() {
        return firstSkip;
    }

    List<String> lines(String file) {
        List<String> lines = new ArrayList<>();
        lines.add(file + ": " + String.join(", ", facts));
        notes.forEach(note -> lines.add("  " + note));
        events.forEach((event, at) -> lines.add(
                "  " + event.verb + " " + Words.count(at.count, event.noun) + " " + event.detail + ": " + at));
        return lines;
    }

    private static final class Lines {
        private final String example;
        private final List<long[]> ranges = new ArrayList<>();
        private long count;
        private boolean more;

        Lines(String example) {
            this.example = example;
        }

        void add(long line) {
            count++;
            long[] last = ranges.isEmpty() ? null : ranges.get(ranges.size() - 1);
            if (last != null && (line == last[1] || line == last[1] + 1)) {
                last[1] = line;
            } else if (ranges.size() < MAX_RANGES) {
                ranges.add(new long[] {line, line});
            } else {
                more = true;
            }
        }

        @Override
        public String toString() {
            boolean one = ranges.size() == 1 && ranges.get(0)[0] == ranges.get(0)[1];
            return (one ? "line " : "lines ")
                    + ranges.stream()
                            .map(r -> r[0] == r[1] ? Long.toString(r[0]) : r[0] + "-" + r[1])
                            .collect(Collectors.joining(", "))
                    + (more ? " and more" : "")
                    + (example.isEmpty() ? "" : " (" + (count == 1 ? "" : "first ") + Text.quote(example) + ")");
        }
    }
}
