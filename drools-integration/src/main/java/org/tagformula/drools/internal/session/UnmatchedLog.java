package org.tagformula.drools.internal.session;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.UnmatchedTagReport;
import org.tagformula.drools.internal.monitor.UnmatchedReports;
import org.tagformula.drools.internal.plan.Log;

/** Logs a report of an unmatched tag when it begins, becomes or stops being serious, and ends; not when its counts change. */
final class UnmatchedLog {
    private static final int MOST_LINES = 20;

    private UnmatchedLog() {}

    static void tell(List<UnmatchedTagReport> before, List<UnmatchedTagReport> after) {
        Map<UnmatchedReports.Key, UnmatchedTagReport> ended = new LinkedHashMap<>();
        before.forEach(report -> ended.put(UnmatchedReports.Key.of(report), report));
        List<String> warnings = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (UnmatchedTagReport report : after) {
            UnmatchedTagReport earlier = ended.remove(UnmatchedReports.Key.of(report));
            if (earlier == null || earlier.serious() != report.serious()) {
                (report.serious() || earlier != null ? warnings : notes).add(report.message());
            }
        }
        // Whoever has seen the warning must see its end too.
        ended.forEach((key, report) -> (report.serious() ? warnings : notes)
                .add(UnmatchedReports.describe(key.reader()) + " no longer waits for " + Excerpts.quoted(key.tag())));
        write(warnings, line -> Log.warn(line, null));
        write(notes, Log::info);
    }

    private static void write(List<String> lines, Consumer<String> log) {
        lines.stream().limit(MOST_LINES).forEach(log);
        if (lines.size() > MOST_LINES) {
            log.accept((lines.size() - MOST_LINES) + " more reports of unmatched tags have changed");
        }
    }
}
