package org.tagformula.drools.internal.kie;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.tagformula.drools.internal.plan.conditions.FactBinding;

/** Notices a class that is bound by its state though its facts are readings, and says so once. */
final class FleetingFacts {
    /** A fact that stays for longer, or is modified, stands for something that really comes and goes. */
    private static final long BRIEF_MILLIS = 60_000;

    private static final int TIMES_IN_A_ROW = 3;
    private static final int MOST_TAGS = 100_000;

    /** How many brief facts in a row have left a tag null for a while, and when the last went. */
    private record Streak(int length, long wentAt) {}

    private final Map<String, Streak> streaks = new ConcurrentHashMap<>();
    private final Set<Class<?>> told = ConcurrentHashMap.newKeySet();
    private final Consumer<String> faults;

    FleetingFacts(Consumer<String> faults) {
        this.faults = faults;
    }

    /** Notes that the deletion of a fact has made a tag null. */
    void deleted(Class<?> type, String tag, long insertedAt, boolean modified, long now) {
        Streak before = streaks.remove(tag);
        if (modified || now - insertedAt > BRIEF_MILLIS || told.contains(type)) {
            return;
        }
        // A fact that took the last one's place within an instant left no gap.
        int length = before == null ? 1 : before.length() + (insertedAt > before.wentAt() ? 1 : 0);
        if (length < TIMES_IN_A_ROW) {
            if (streaks.size() == MOST_TAGS) {
                streaks.clear();
            }
            streaks.put(tag, new Streak(length, now));
        } else if (told.add(type)) {
            faults.accept(type.getName() + " facts are deleted soon after they are inserted, and each time tag \"" + tag
                    + "\" turns null, so that values are missed and no hold completes; " + FactBinding.USE_READINGS);
        }
    }
}
