package org.tagformula.cli.internal.replay;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Json;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.Words;
import org.tagformula.drools.NotificationEvent;

/** What differs between the replays of old and new rules on one history. */
public final class Comparison {
    private static final int MOST_ON_A_PAGE = 50_000;

    /** A happening that only the "old" or the "new" side has. */
    record OneSided(Happening happening, String side) {}

    /** A subject whose episodes differ, with how many each side has and how many changed in each way. */
    record Row(Subject subject, long before, long after, List<Long> changes, String remark) {}

    private record Series(Subject subject, Map<String, String> device) {}

    /** Ids are left out, since a clear would otherwise differ whenever its raise has moved. */
    private record Identity(
            Instant time,
            Series series,
            String verb,
            @Nullable Object value,
            boolean failed,
            String wording) {}

    final Recording old;
    final Recording edited;

    private final List<OneSided> events = new ArrayList<>();
    private final List<Change> changes = new ArrayList<>();

    public Comparison(Recording old, Recording edited) {
        this.old = old;
        this.edited = edited;
        List<Identity> ofOld = identities(old);
        List<Identity> ofEdited = identities(edited);
        addEventsOnlyIn(old, ofOld, ofEdited, "old");
        addEventsOnlyIn(edited, ofEdited, ofOld, "new");
        events.sort(Comparator.comparing(event -> event.happening.time()));
        Map<Series, List<Episode>> before = bySeries(old);
        bySeries(edited)
                .forEach((series, after) -> changes.addAll(
                        Change.between(Objects.requireNonNullElse(before.remove(series), List.of()), after)));
        before.values().forEach(gone -> changes.addAll(Change.between(gone, List.of())));
        changes.sort(Comparator.comparingLong(change -> change.episode().from()));
    }

    /** A lone formula is named by its text, which is what the edit changes. */
    private static Subject lasting(Subject subject) {
        return subject.type() == Subject.Type.FORMULA ? new Subject(Subject.Type.FORMULA, "") : subject;
    }

    /** Returns one for each event, in order. */
    private static List<Identity> identities(Recording recording) {
        List<Identity> identities = new ArrayList<>();
        Map<Series, String> lastMessages = new HashMap<>();
        for (Happening happening : recording.events) {
            Series series = new Series(lasting(happening.subject()), happening.device());
            String wording = happening.wording();
            NotificationEvent event = happening.notification();
            if (event != null) {
                // A clear with no message of its own repeats its raise's, which is compared there.
                boolean repeats = event.message().equals(lastMessages.put(series, event.message()));
                wording = event.isRaised() || repeats ? wording : event.message();
            }
            // Adding zero turns -0 into 0, as which it is printed.
            Object value = happening.value() instanceof Double number ? (Object) (number + 0.0) : happening.value();
            identities.add(new Identity(
                    happening.time(), series, happening.verb(), value, happening.error() != null, wording));
        }
        return identities;
    }

    private void addEventsOnlyIn(Recording own, List<Identity> identities, List<Identity> others, String side) {
        Map<Identity, Integer> unmatched = new HashMap<>();
        others.forEach(identity -> unmatched.merge(identity, 1, Integer::sum));
        for (int i = 0; i < identities.size(); i++) {
            if (unmatched.merge(identities.get(i), -1, Integer::sum) < 0) {
                events.add(new OneSided(own.events.get(i), side));
            }
        }
    }

    private static Map<Series, List<Episode>> bySeries(Recording recording) {
        return recording.episodes.stream()
                .collect(Collectors.groupingBy(
                        episode -> new Series(lasting(episode.subject()), episode.device()),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    public boolean differs() {
        return !events.isEmpty();
    }

    List<OneSided> events() {
        return events;
    }

    List<Change> changes() {
        return changes;
    }

    List<Row> rows() {
        Map<Subject, Tally.Row> before = rowsOf(old);
        Map<Subject, Tally.Row> after = rowsOf(edited);
        Map<Subject, Tally.Row> all = new LinkedHashMap<>(before);
        all.putAll(after);
        Map<Subject, List<Change>> bySubject = changes.stream()
                .collect(
                        Collectors.groupingBy(change -> lasting(change.episode().subject())));
        List<Row> rows = new ArrayList<>();
        all.forEach((subject, row) -> {
            List<Change> own = bySubject.getOrDefault(subject, List.of());
            Tally.Row was = before.get(subject);
            Tally.Row is = after.get(subject);
            String remark = is == null ? "only in the old rules" : String.join(", ", is.flags());
            if (!own.isEmpty() || was == null || is == null) {
                rows.add(new Row(
                        row.subject,
                        was == null ? 0 : was.episodes,
                        is == null ? 0 : is.episodes,
                        Stream.of(Change.Kind.values())
                                .map(kind -> own.stream()
                                        .filter(change -> change.kind() == kind)
                                        .count())
                                .toList(),
                        was == null ? "only in the new rules" + (remark.isEmpty() ? "" : ", " + remark) : remark));
            }
        });
        return rows;
    }

    private static Map<Subject, Tally.Row> rowsOf(Recording recording) {
        Map<Subject, Tally.Row> rows = new LinkedHashMap<>();
        recording.tally().rows().forEach(row -> rows.put(lasting(row.subject), row));
        return rows;
    }

    /** Says in a line how much differs. */
    public String summary() {
        if (changes.isEmpty()) {
            return differs()
                    ? "The episodes are the same, but the edit changes "
                            + Words.count(events.size(), events.get(0).happening.isResult() ? "result" : "event") + "."
                    : "The edit changes nothing in this history.";
        }
        return changes.stream()
                .collect(Collectors.groupingBy(Change::kind, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(kind -> kind.getValue() + " " + kind.getKey().label())
                .collect(Collectors.joining(
                        ", ", "The edit changes " + Words.count(changes.size(), "episode") + ": ", "."));
    }

    /** Adds itself to the page of the new rules. */
    public void addTo(Page page) {
        Map<Subject, Tally.Row> shown = rowsOf(edited);
        Function<Episode, Json> place = episode -> {
            Tally.Row row = shown.get(lasting(episode.subject()));
            return new Json()
                    .putUnlessNull("subject", row == null ? null : row.number)
                    .put("device", Words.device(episode.device()))
                    .put("from", episode.from())
                    .put("to", episode.to());
        };
        List<Json> listed = changes.stream()
                .limit(MOST_ON_A_PAGE)
                .map(change -> place.apply(change.episode())
                        .put("kind", change.kind().label())
                        .put("name", lasting(change.episode().subject()).name())
                        .put("detail", change.detail()))
                .toList();
        List<Json> rows = rows().stream()
                .map(row -> new Json()
                        .put("name", row.subject.name())
                        .put("old", row.before)
                        .put("new", row.after)
                        .put("changes", row.changes)
                        .put("remark", row.remark))
                .toList();
        page.data(
                "comparison",
                new Json()
                        .put("summary", summary())
                        .put("rows", rows)
                        .put("changes", listed)
                        .put("unlisted", changes.size() - listed.size())
                        .put("oldUnshown", Math.max(0, old.episodes.size() - MOST_ON_A_PAGE))
                        .put("oldLoad", HtmlReport.describe(old.tally().load))
                        .put(
                                "oldEpisodes",
                                old.episodes.stream()
                                        .limit(MOST_ON_A_PAGE)
                                        .map(place)
                                        .toList()));
    }
}
