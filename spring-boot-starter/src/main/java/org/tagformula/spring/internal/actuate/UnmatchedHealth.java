package org.tagformula.spring.internal.actuate;

import java.util.List;
import java.util.Map;
import org.tagformula.drools.UnmatchedTagReport;

/** What health says of conditions and rules that wait for a tag. */
final class UnmatchedHealth {
    private static final int MOST_SHOWN = 5;

    private UnmatchedHealth() {}

    /** Adds a count of the reports and the first serious ones, and returns whether any is serious. */
    static boolean addTo(Map<String, Object> details, List<UnmatchedTagReport> reports) {
        List<String> serious = reports.stream()
                .filter(UnmatchedTagReport::serious)
                .limit(MOST_SHOWN)
                .map(UnmatchedTagReport::message)
                .toList();
        if (!reports.isEmpty()) {
            details.put("unmatchedReports", reports.size());
        }
        if (!serious.isEmpty()) {
            details.put("unmatched", serious);
        }
        return !serious.isEmpty();
    }
}
