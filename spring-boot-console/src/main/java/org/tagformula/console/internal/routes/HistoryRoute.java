package org.tagformula.console.internal.routes;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.console.internal.http.Request;
import org.tagformula.console.internal.http.Route;
import org.tagformula.drools.Severity;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;

/** Lists the history, the latest first. */
public final class HistoryRoute {
    /** The store cannot search by word or by what happened, so a request reads through at most this many entries. */
    private static final int MOST_READ = 100_000;

    private static final int READ_AT_ONCE = 5_000;

    private final Plant plant;

    private record Entry(
            long number,
            Instant time,
            String what,
            @Nullable String condition,
            Map<String, String> device,
            @Nullable String by,
            @Nullable String comment,
            @Nullable String notificationId,
            @Nullable String severity,
            @Nullable String message,
            @Nullable Instant until) {

        static Entry of(HistoryEntry entry) {
            Severity severity = entry.severity();
            return new Entry(
                    entry.number(),
                    entry.time(),
                    entry.what().label(),
                    entry.condition(),
                    entry.device(),
                    entry.by(),
                    entry.comment(),
                    entry.notificationId(),
                    severity == null ? null : severity.label(),
                    entry.message(),
                    entry.until());
        }
    }

    public HistoryRoute(Plant plant) {
        this.plant = plant;
    }

    public List<Route> routes() {
        return List.of(Route.get("/history", this::list));
    }

    private List<Entry> list(Request request) {
        int limit = request.limit(1_000);
        HistoryEntry.What what = request.choice("what", HistoryEntry.What.values());
        Predicate<HistoryEntry> wanted =
                request.search(HistoryRoute::words).and(entry -> what == null || entry.what() == what);
        int batch = what == null && request.text("q") == null ? limit + 1 : READ_AT_ONCE;
        HistoryQuery query = queryOf(request, batch);
        long before = request.number("before", 0, Long.MAX_VALUE, Long.MAX_VALUE);
        List<Entry> found = new ArrayList<>();
        for (int read = 0; read < MOST_READ; read += batch) {
            List<HistoryEntry> entries = plant.session().history(query.withBefore(before));
            for (HistoryEntry entry : entries) {
                if (wanted.test(entry)) {
                    if (found.size() == limit) {
                        return withMore(found, before, request);
                    }
                    found.add(Entry.of(entry));
                }
                before = entry.number();
            }
            if (entries.size() < batch) {
                return found;
            }
        }
        return withMore(found, before, request);
    }

    private static List<Entry> withMore(List<Entry> found, long before, Request request) {
        request.answerHeader("X-Next-Before", before);
        return found;
    }

    private static HistoryQuery queryOf(Request request, int most) {
        HistoryQuery query = HistoryQuery.latest(most).withDevice(request.device());
        String condition = request.text("condition");
        Instant from = request.time("from");
        Instant to = request.time("to");
        query = condition == null ? query : query.withCondition(condition);
        query = from == null ? query : query.withFrom(from);
        return to == null ? query : query.withTo(to);
    }

    private static String words(HistoryEntry entry) {
        return Stream.concat(
                        Stream.of(entry.condition(), entry.message(), entry.by(), entry.comment()),
                        entry.device().values().stream())
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" "));
    }
}
