package org.tagformula.cli.internal.tune;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Json;
import org.tagformula.cli.internal.Table;
import org.tagformula.cli.internal.Words;

/** Shows a tuning as text or as JSON lines. */
public final class TuningPrinter {
    private final Tuning tuning;
    private final List<Setting> settings;
    private final Split split;

    public TuningPrinter(Tuning tuning) {
        this.tuning = tuning;
        settings = tuning.grid.settings;
        split = tuning.split;
    }

    public void printText(PrintWriter out, int top) {
        out.print("Tried " + Words.count(tuning.candidates.size(), "candidate") + ".\n");
        settings.forEach(setting -> out.print("  " + Words.plain(range(setting)) + "\n"));
        Table table = new Table(1).add(row("", names(), headings(), ""));
        List<Candidate> shown = tuning.candidates.subList(0, Math.min(top, tuning.candidates.size()));
        for (int i = 0; i < shown.size(); i++) {
            Candidate each = shown.get(i);
            table.add(
                    row(String.valueOf(i + 1), spell(each.values()), figures(each.trial(), each), flags(each.trial())));
        }
        table.add(row("now", spell(presentValues()), figures(tuning.present, null), flags(tuning.present)));
        table.print(out);
        out.print("\n");
        printAdvice(line -> out.print(line + "\n"));
    }

    public void printAdvice(Consumer<String> lines) {
        for (Advice advice : Advice.on(tuning)) {
            lines.accept(Words.plain(advice.text()));
            advice.paste().forEach(line -> lines.accept("    " + Words.plain(line)));
        }
    }

    String range(Setting setting) {
        List<Double> values = tuning.grid.valuesOf(setting);
        String first = setting.kind().spell(values.get(0));
        return setting.nameAmong(settings)
                + (setting.measured().isEmpty() ? "" : " of " + setting.measured()) + ": "
                + (values.size() == 1
                        ? "only " + first
                        : values.size() + " values from " + first + " to "
                                + setting.kind().spell(values.get(values.size() - 1)));
    }

    private static List<String> row(String rank, List<String> values, List<String> figures, String flags) {
        return Stream.of(List.of(rank), values, figures, List.of(flags))
                .flatMap(List::stream)
                .toList();
    }

    private List<String> names() {
        return settings.stream().map(setting -> setting.nameAmong(settings)).toList();
    }

    List<Double> presentValues() {
        return settings.stream().map(Setting::present).toList();
    }

    List<String> spell(List<Double> values) {
        return IntStream.range(0, values.size())
                .mapToObj(i -> settings.get(i).kind().spell(values.get(i)))
                .toList();
    }

    private static String flags(Trial trial) {
        return String.join(", ", trial.flags());
    }

    List<String> headings() {
        List<String> headings = new ArrayList<>();
        if (split.hasIncidents()) {
            headings.addAll(List.of("caught", "false alarms", "median delay", "good neighbours"));
        }
        headings.addAll(List.of("episodes", "raised"));
        if (split.holdsBack()) {
            headings.add("held back");
        }
        return headings;
    }

    List<String> figures(Trial trial, @Nullable Candidate candidate) {
        Score score = trial.fitted;
        List<String> figures = new ArrayList<>();
        if (split.hasIncidents()) {
            Long delay = score.medianDelay();
            figures.add(caught(score));
            figures.add(String.valueOf(score.falseAlarms));
            figures.add(delay == null ? "-" : Words.length(delay));
            figures.add(candidate == null ? "" : candidate.goodNeighbours() + " of " + candidate.neighbours());
        }
        figures.add(String.valueOf(score.episodes));
        figures.add(score.episodes == 0 ? "-" : Words.length(score.raised));
        if (split.holdsBack()) {
            figures.add(
                    split.hasIncidents()
                            ? caught(trial.heldBack) + ", " + trial.heldBack.falseAlarms + " false"
                            : Words.count(trial.heldBack.episodes, "episode"));
        }
        return figures;
    }

    private static String caught(Score score) {
        return score.caught() + " of " + score.own.size();
    }

    /** Prints a candidate a line. The leading keys and their order are a contract. */
    public void printJsonLines(PrintWriter out) {
        tuning.candidates.forEach(candidate -> out.print(Json.spell(describe(candidate)) + "\n"));
    }

    Json describe(Candidate candidate) {
        Trial trial = candidate.trial();
        return describe(trial.fitted, new Json().put("formula", trial.variant.when()))
                .putUnlessNull("clearWhen", trial.variant.clearWhen())
                .put("chatters", trial.chatters)
                .put("mostlyRaised", trial.fitted.isMostlyRaised())
                .putUnlessNull("goodNeighbours", split.hasIncidents() ? candidate.goodNeighbours() : null)
                .putUnlessNull("heldBack", split.holdsBack() ? describe(trial.heldBack, new Json()) : null);
    }

    private Json describe(Score score, Json line) {
        line.put("episodes", score.episodes);
        if (split.hasIncidents()) {
            Long delay = score.medianDelay();
            line.put("caught", score.caught())
                    .put("falseAlarms", score.falseAlarms)
                    .put("medianDelaySeconds", delay == null ? null : delay / 1000.0);
        }
        return line.put("raisedSeconds", score.raised / 1000.0);
    }
}
