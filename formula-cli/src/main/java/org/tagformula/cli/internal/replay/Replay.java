package org.tagformula.cli.internal.replay;

import java.io.UncheckedIOException;
import java.time.Instant;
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
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Page;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.Limit;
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

    private final Backtest backtest;
    private final Target target;
    private final Readings readings;
    private final long end;
    private final ReplayListener listener;
    private final Consumer<String> notes;
    private final Coverage coverage;
    private final Tally tally;
    private final Set<String> faultsShown = new HashSet<>();
    private Limits limits = Limits.defaults();
    private long faults;
    private @Nullable HtmlReport report;
    private @Nullable Simulation running;
    /** A session survives whatever its listeners throw, so a failure to write waits here for the step's end. */
    private @Nullable UncheckedIOException printFailure;

    private @Nullable UncheckedIOException reportFailure;

    /** Prepares a run, which gives {@code notes} each line for standard error. */
    public Replay(Backtest backtest, ReplayListener listener, Consumer<String> notes) {
        this.backtest = backtest;
        this.target = backtest.target();
        this.readings = backtest.readings();
        this.end = backtest.end();
        this.listener = listener;
        this.notes = notes;
        this.coverage = new Coverage(target, readings.tags());
        this.tally = new Tally(backtest.start(), end, listener::episode);
        target.subjects().forEach(tally::row);
    }

    /** Makes the run also write the data of a page of charts, which {@link HtmlReport#end} completes. */
    public void reportTo(Page page) {
        long points = 0;
        for (Moment moment : readings.withProgress("Counting")) {
            points += moment.time() > end
                    ? 0
                    : moment.values().keySet().stream()
                            .filter(coverage.read::contains)
                            .count();
        }
        long span = end - readings.firstTime();
        long slice = Traces.sliceFor(points, coverage.read.size(), span);
        report = new HtmlReport(page, backtest.heading(), target, slice, span, this::plot);
    }

    /** Lifts the limit on instances, for a run that has one for each device and each of many candidates. */
    public Replay withoutDeviceLimit() {
        limits = limits.with(Limit.MAX_DEVICE_INSTANCES, Integer.MAX_VALUE);
        return this;
    }

    /** Runs to the end, or throws a {@link CommandFailure} if the rules break down. */
    public void run() {
        SessionBuilder options = TagFormula.session()
                .limits(limits)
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
            simulation.notes().forEach(note -> notes.accept("note: " + note));
            if (tally.rows().isEmpty()) {
                notes.accept("warning: the rule files define no rule and no condition");
            }
            addToReport(page -> ((Session) simulation.session()).onStart(page.worked));
            watch(simulation.session());
            listener.begin();
            for (Moment moment : readings.withProgress("Replaying")) {
                if (moment.time() > end || simulation.breakdown() != null) {
                    break;
                }
                step(simulation, moment.time(), moment.values());
            }
            if (simulation.breakdown() == null) {
                step(simulation, end, new HashMap<>());
            }
            if (simulation.breakdown() != null) {
                throw new CommandFailure(
                        CommandFailure.REJECTED, "formula replay: stopped, as " + simulation.breakdown());
            }
            finish(simulation.session());
        }
    }

    private void watch(FormulaSession session) {
        Consumer<Formula> results = result -> record(Happening.of(result));
        for (CompiledFormula formula : target.formulae()) {
            if (target.isLiteral()) {
                session.watch(formula, results);
            } else {
                session.watch(formula.text(), results);
            }
        }
        if (target.footprints().isEmpty()) {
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

    private void record(Happening passing) {
        Happening happening = listener.keepsExplanations() ? passing.explainedNow() : passing;
        Tally.Row row = tally.row(happening.subject());
        boolean edge = row.add(happening);
        addToReport(page -> page.add(happening, row, edge));
        print(() -> listener.happened(happening));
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
            notes.accept("warning: at " + now + ", " + fault.message());
        }
    }

    private void finish(FormulaSession session) {
        tally.finish();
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
        print(() -> listener.end(tally));
        if (faults > faultsShown.size()) {
            notes.accept("warning: " + Words.count(faults - faultsShown.size(), "more fault") + " not shown");
        }
        warnings.forEach(notes);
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
