package org.tagformula.cli.internal.replay;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Table;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.Values;
import org.tagformula.drools.NotificationEvent;

/** Lines for people, and a closing table. */
record TextPrinter(PrintWriter out, boolean explain, ZoneId zone) implements Printer {
    private static final String LOAD = "operator's load";

    @Override
    public void print(Happening happening, @Nullable String only) {
        StringJoiner line =
                new StringJoiner("  ").add(Words.time(happening.time().toEpochMilli(), zone));
        if (only != null) {
            line.add("only " + only);
        }
        if (!happening.isResult()) {
            line.add("%-7s".formatted(happening.verb())).add(happening.subject().name());
        } else if (happening.error() == null) {
            line.add(Values.toLiteral(happening.value()));
        } else {
            line.add("error: " + happening.error());
        }
        if (!happening.device().isEmpty()) {
            line.add(Words.device(happening.device()));
        }
        NotificationEvent event = happening.notification();
        if (event != null) {
            line.add(
                    event.isRaised()
                            ? happening.wording()
                            : "after "
                                    + Words.length(Duration.between(event.raisedAt(), event.time())
                                            .toMillis()));
        }
        out.print(Words.plain(line.toString()) + "\n");
        explain(happening);
    }

    private void explain(Happening happening) {
        if (explain && happening.isExplained()) {
            happening
                    .explanation()
                    .get()
                    .toString()
                    .lines()
                    .forEach(step -> out.print("    " + Words.plain(step) + "\n"));
        }
    }

    @Override
    public void end(Tally tally) {
        for (Subject.Type type : Subject.Type.values()) {
            boolean timed = type != Subject.Type.RULE;
            Table table = new Table(1)
                    .add(
                            timed
                                    ? List.of(type.label(), "episodes", "total", "longest", "")
                                    : List.of("rule", "firings", ""));
            for (Tally.Row row : tally.rows()) {
                if (row.subject.type() == type && row.hasEpisodes()) {
                    String name = row.subject.name();
                    String flags = String.join(", ", row.flags());
                    table.add(
                            timed
                                    ? List.of(name, row.episodes, row.total(), row.longest(), flags)
                                    : List.of(name, row.episodes, flags));
                }
            }
            table.print(out);
        }
        print(LOAD, tally.load);
        out.flush();
    }

    private void print(String heading, OperatorLoad load) {
        Table table = new Table(1).add(List.of(heading, ""));
        load.figures().forEach(figure -> table.add(List.of(figure.name(), figure.value())));
        table.print(out);
    }

    @Override
    public void print(Comparison comparison) {
        if (comparison.changes().isEmpty()) {
            Printer.super.print(comparison);
        }
        comparison.changes().forEach(this::print);
        List<String> heading = new ArrayList<>(List.of("episodes", "old", "new"));
        Stream.of(Change.Kind.values()).forEach(kind -> heading.add(kind.label()));
        heading.add("");
        Table table = new Table(1).add(heading);
        for (Comparison.Row row : comparison.rows()) {
            List<Object> cells = new ArrayList<>(List.of(row.subject().name(), row.before(), row.after()));
            cells.addAll(row.changes());
            cells.add(row.remark());
            table.add(cells);
        }
        table.print(out);
        OperatorLoad before = comparison.old.tally().load;
        OperatorLoad after = comparison.edited.tally().load;
        if (!before.figures().equals(after.figures())) {
            print(LOAD + ", old", before);
            print(LOAD + ", new", after);
        }
        boolean alone = !comparison.differs() && comparison.rows().isEmpty();
        out.print((alone ? "" : "\n") + comparison.summary() + "\n");
    }

    private void print(Change change) {
        Episode episode = change.episode();
        String line = Stream.of(
                        Words.time(episode.from(), zone),
                        "%-7s".formatted(change.kind().label()),
                        episode.first().isResult() ? "" : episode.subject().name(),
                        Words.device(episode.device()),
                        change.detail())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("  "));
        out.print(Words.plain(line).stripTrailing() + "\n");
        explain(episode.first());
    }
}
