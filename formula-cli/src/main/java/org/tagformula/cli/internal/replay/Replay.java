package org.tagformula.cli.internal.replay;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.Moment;
import org.tagformula.cli.data.Readings;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Limits;
import org.tagformula.core.Values;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.Fault;
import org.tagformula.drools.Formula;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Notification;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.internal.session.Session;
import org.tagformula.testing.internal.Simulation;

/** One run of a history through a Drools session on the pseudo clock. */
public final class Replay {
    private static final int MOST_FAULTS_SHOWN = 20;
    private static final int MOST_STALE_SHOWN = 20;

    public enum Format {
        TEXT,
        JSONL,
        CSV
    }

    /**
     * Where a replay goes.
     *
     * @param notes takes each line for standard error
     */
    public record Output(PrintWriter out, Format format, boolean explain, ZoneId zone, Consumer<String> notes) {}

    private final Target target;
    private final Readings readings;
    private final long end;
    private final Output output;
    private final Printer printer;
    private final Coverage coverage;
    private final Tally tally = new Tally();
    private final Set<String> faultsShown = new HashSet<>();
    private long faults;
    private @Nullable HtmlReport report;
    private @Nullable Simulation running;
    /** A session survives whatever its listeners throw, so a failure to write waits here for the step's end. */
    private @Nullable UncheckedIOException printFailure;

    private @Nullable UncheckedIOException reportFailure;

    public Replay(Target target, Readings readings, long end, Output output) {
        this.target = target;
        this.readings = readings;
        this.end = end;
        this.output = output;
        this.coverage = new Coverage(target, readings.tags());
        this.printer = switch (output.format) {
            case TEXT -> new TextPrinter(output.out, output.explain, output.zone);
            case JSONL -> new JsonPrinter(output.out, output.explain);
            case CSV -> new CsvPrinter(output.out, output.explain);
        };
        target.subjects().forEach(tally::row);
    }

    /** Makes the run also write a page of charts. */
    public void reportTo(Writer page, String title) {
        long points = 0;
        for (Moment moment : readings.withProgress("Counting")) {
            points += moment.time() > end
                    ? 0
                    : moment.values().keySet().stream()
                            .filter(coverage.read::contains)
                            .count();
        }
        Json heading = new Json()
                .put("title", title)
                .put("zone", output.zone.normalized().getId())
                .put("start", readings.firstTime())
                .put("end", end);
        long span = end - readings.firstTime();
        long slice = Traces.sliceFor(points, coverage.read.size(), span);
        report = new HtmlReport(page, heading, target, slice, span, this::plot);
    }

    /** Runs to the end, and returns why it could not if the rules broke down. */
    public @Nullable String run() {
        SessionBuilder options = TagFormula.session()
                .onWarning(alreadyShown -> {})
                .onNotification(event -> record(Happening.of(event)))
                .onFault(this::fault);
        try (Simulation simulation = new Simulation(
                target.rules(),
                target.conditions(),
                Instant.ofEpochMilli(readings.firstTime()),
                options,
                firing -> record(Happening.of(firing)))) {
            running = simulation;
            simulation.notes().forEach(note -> output.notes.accept("note: " + note));
            if (tally.rows().isEmpty()) {
                output.notes.accept("warning: the rule files define no rule and no condition");
            }
            addToReport(page -> ((Session) simulation.session()).onStart(page.worked));
            watch(simulation.session());
            printer.begin();
            for (Moment moment : readings.withProgress("Replaying")) {
                if (moment.time() > end || simulation.breakdown() != null) {
                    break;
                }
                step(simulation, moment.time(), moment.values());
            }
            if (simulation.breakdown() == null) {
                step(simulation, end, new HashMap<>());
            }
            if (simulation.breakdown() == null) {
                finish(simulation.session());
            }
            return simulation.breakdown();
        }
    }

    private void watch(FormulaSession session) {
        CompiledFormula formula = target.formula();
        if (formula != null) {
            Consumer<Formula> listener = result -> record(Happening.of(result));
            if (target.isLiteral()) {
                session.watch(formula, listener);
            } else {
                session.watch(formula.text(), listener);
            }
            return;
        }
        // What the data lacks may yet be fed by a rule or a fact.
        Map.copyOf(coverage.absent)
                .forEach((spelling, pattern) -> session.watch("tagValue(" + Values.toLiteral(spelling) + ")", tag -> {
                    if (tag.getValue() != null) {
                        coverage.absent.remove(spelling);
                    }
                    plot(pattern.fill(tag.getDevice()), tag.getSince().toEpochMilli(), tag.getValue());
                }));
    }

    private void plot(String trace, long time, @Nullable Object value) {
        addToReport(page -> page.traces.addChange(trace, time, value));
    }

    private void step(Simulation simulation, long time, Map<String, @Nullable Object> values) {
        values.keySet().removeIf(coverage.computed::contains);
        List.copyOf(values.keySet()).forEach(tag -> holdToLimits(tag, values));
        simulation.drive(session -> session.advanceTo(Instant.ofEpochMilli(time), values));
        addToReport(page -> values.forEach((tag, value) -> {
            if (coverage.read.contains(tag)) {
                page.traces.addReading(tag, time, value);
            }
        }));
        if (reportFailure != null) {
            throw reportFailure;
        }
        // The page is still wanted when the reader of standard output has gone.
        if (report == null) {
            requirePrinted();
        }
    }

    /** Keeps one oversized cell from costing the whole instant. */
    private void holdToLimits(String tag, Map<String, @Nullable Object> values) {
        boolean nameFits = false;
        try {
            LimitChecks.reading(Limits.defaults(), tag, null);
            nameFits = true;
            LimitChecks.reading(Limits.defaults(), tag, values.get(tag));
        } catch (IllegalArgumentException e) {
            fault(new Fault("a reading is taken as null: " + e.getMessage(), null));
            values.remove(tag);
            if (nameFits) {
                values.put(tag, null);
            }
        }
    }

    private void record(Happening happening) {
        Tally.Row row = tally.row(happening.subject());
        boolean edge = row.add(happening);
        addToReport(page -> page.add(happening, row, edge));
        print(() -> printer.print(happening));
    }

    private void print(Runnable printing) {
        try {
            if (printFailure == null) {
                printing.run();
            }
        } catch (UncheckedIOException e) {
            printFailure = e;
        }
    }

    private void addToReport(Consumer<HtmlReport> addition) {
        try {
            if (report != null) {
                addition.accept(report);
            }
        } catch (UncheckedIOException e) {
            reportFailure = e;
        }
    }

    private void fault(Fault fault) {
        faults++;
        if (faultsShown.size() < MOST_FAULTS_SHOWN && faultsShown.add(fault.message())) {
            Instant now = running == null
                    ? Instant.ofEpochMilli(readings.firstTime())
                    : running.session().now();
            output.notes.accept("warning: at " + now + ", " + fault.message());
        }
    }

    private void finish(FormulaSession session) {
        tally.finish(end);
        List<Notification> stale =
                session.notifications().stream().filter(Notification::isStale).toList();
        stale.forEach(each -> tally.row(new Subject(Subject.Type.CONDITION, each.getCondition())).stale++);
        List<String> warnings = new ArrayList<>(coverage.warnings());
        stale.stream().limit(MOST_STALE_SHOWN).map(Replay::endsStale).forEach(warnings::add);
        if (stale.size() > MOST_STALE_SHOWN) {
            warnings.add("warning: " + Words.count(stale.size() - MOST_STALE_SHOWN, "more stale notification")
                    + " not shown");
        }
        if (report != null) {
            report.finish(tally, session, warnings);
        }
        print(() -> {
            printer.end(tally);
            output.out.flush();
        });
        if (faults > faultsShown.size()) {
            output.notes.accept("warning: " + Words.count(faults - faultsShown.size(), "more fault") + " not shown");
        }
        warnings.forEach(output.notes);
    }

    private static String endsStale(Notification stale) {
        return "warning: " + stale.getCondition()
                + (stale.getDevice().isEmpty() ? "" : " for " + Words.device(stale.getDevice()))
                + " ends stale: "
                + (stale.getMissingTags().isEmpty()
                        ? "an error or a gap in its data keeps it raised"
                        : "no value for " + Words.some(stale.getMissingTags()));
    }

    /** Throws what kept the run from printing. Call it once the page is safe. */
    public void requirePrinted() {
        if (printFailure != null) {
            throw printFailure;
        }
    }
}
