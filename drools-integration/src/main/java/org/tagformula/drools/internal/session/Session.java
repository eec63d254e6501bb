package org.tagformula.drools.internal.session;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.TagDeclarations;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.Formula;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.Notification;
import org.tagformula.drools.ReadingSource;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionStats;
import org.tagformula.drools.SessionTag;
import org.tagformula.drools.UnmatchedTagReport;
import org.tagformula.drools.history.HistoryEntry;
import org.tagformula.drools.history.HistoryQuery;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.kie.RuleTurns;
import org.tagformula.drools.internal.monitor.Happening;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.monitor.Monitor;
import org.tagformula.drools.internal.monitor.StartListener;
import org.tagformula.drools.internal.monitor.Survey;
import org.tagformula.drools.internal.outlet.Threads;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.TagReaders;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** Turns each call of the public interface into an input or a look at the monitor, and waits if its caller may. */
public final class Session implements FormulaSession {
    /** How long a reload's caller waits for another session of the rulebase to stop firing. */
    private static final Duration RELOAD_PATIENCE = Duration.ofSeconds(10);

    private final SessionParts parts;
    private final boolean joined;
    private final Map<String, ReadingSource> sources = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    public Session(
            KieSession kieSession, Conditions conditions, @Nullable BuiltRulebase rulebase, SessionOptions options) {
        if (RuleTurns.of(kieSession) != null) {
            throw new IllegalStateException(
                    "the plugin is already attached to this session; use the handle that it returned");
        }
        joined = options.firing() == SessionOptions.Firing.JOINED;
        parts = new SessionParts(kieSession, conditions, rulebase, options, () -> close(Driver.mayDisposerWait()));
        parts.start();
    }

    @Override
    public void accept(String tag, @Nullable Object value) {
        accept(Input.NOW, Collections.singletonMap(tag, value));
    }

    @Override
    public void accept(Map<String, ?> readings) {
        accept(Input.NOW, readings);
    }

    @Override
    public void accept(Instant time, Map<String, ?> readings) {
        accept(Input.millis(time), readings);
    }

    @Override
    public ReadingSource source(String name) {
        return sources.computeIfAbsent(name, absent -> new SessionSource(name, parts, !joined));
    }

    private void accept(long stamp, Map<String, ?> readings) {
        requireOpen();
        parts.intake.accept(stamp, readings);
        if (isClosed()) {
            throw new IllegalStateException("the session is closed, and may not have taken this reading");
        }
    }

    @Override
    public void fire() {
        requireOpen();
        awaitEffect();
    }

    private void awaitEffect() {
        awaitEffect(true);
    }

    /** A joined application has asked for no firing, so a command must not cause one between two of its inserts. */
    private void awaitCommand() {
        awaitEffect(!joined);
    }

    private void awaitEffect(boolean mayInterrupt) {
        despiteInterrupt(() -> {
            if (parts.driver.serve(mayInterrupt)) {
                parts.outlets.awaitListeners(Driver::mayWait);
            }
            // A listener has closed the session, which is part of the effect.
            if (parts.queue.isClosing() && Driver.mayWait()) {
                closed.join();
            }
        });
    }

    @Override
    public void advance(Duration duration) {
        advanceTo(now().plus(duration));
    }

    @Override
    public void advanceTo(Instant time, Map<String, ?> readings) {
        requireOpen();
        if (!(parts.kieSession.getSessionClock() instanceof SessionPseudoClock clock)) {
            throw new IllegalStateException("only a pseudo clock can be advanced; this session runs in real time");
        }
        long target = Input.millis(time);
        if (target < clock.getCurrentTime()) {
            throw new IllegalArgumentException("time cannot go back from " + now() + " to " + time);
        }
        despiteInterrupt(() -> parts.driver.moveClock(clock, target));
        if (!readings.isEmpty()) {
            accept(time, readings);
        }
        awaitEffect();
        parts.unmatched.poll();
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(parts.queue.now());
    }

    @Override
    public Watch watch(String formula, Consumer<Formula> listener) {
        return watch(parts.reloads.compile(formula), listener);
    }

    @Override
    public Watch watch(CompiledFormula formula, Consumer<Formula> listener) {
        return watch(FormulaTemplate.literal(formula), listener);
    }

    private Watch watch(FormulaTemplate template, Consumer<Formula> listener) {
        requireOpen();
        PlanEntry.OfWatch entry = new PlanEntry.OfWatch("watch " + UUID.randomUUID(), template, listener);
        parts.stepper.submit(new Input.Command(monitor -> monitor.watch(entry)));
        return () -> parts.stepper.submit(new Input.Command(monitor -> monitor.unwatch(entry.key())));
    }

    /** Sets who is told of each instance that runs or starts, under the monitor's lock. A replay plots their calls. */
    public void onStart(StartListener listener) {
        parts.stepper.submit(new Input.Command(monitor -> monitor.onStart(listener)));
    }

    @Override
    public List<Notification> notifications() {
        return parts.monitor.notifications();
    }

    /** Returns the state of every instance, for a console. Readings go on applying meanwhile. */
    public List<Survey.Entry> survey() {
        return parts.monitor.survey();
    }

    @Override
    public List<FormulaStatus> formulas(int most) {
        return parts.monitor.use(monitor -> monitor.formulas(most));
    }

    @Override
    public @Nullable Object value(String tag) {
        return parts.monitor
                .use(monitor -> Optional.ofNullable(monitor.value(tag)))
                .orElse(null);
    }

    @Override
    public TagDeclarations declarations() {
        return tag -> parts.reloads.plan().conditions().tags().of(tag);
    }

    @Override
    public List<SessionTag> tags(Predicate<String> named, int most) {
        return TagList.of(parts.monitor, new TagReaders(parts.reloads.plan()), named, most);
    }

    @Override
    public List<UnmatchedTagReport> unmatched() {
        return parts.unmatched.reports();
    }

    @Override
    public boolean acknowledge(String notificationId) {
        return acknowledge(notificationId, null, null);
    }

    @Override
    public int acknowledge(Collection<String> notificationIds, @Nullable String by, @Nullable String comment) {
        Happening.Act act = Happening.Act.checked(parts.queue.now(), by, comment);
        Set<String> ids = new LinkedHashSet<>(notificationIds);
        List<String> raised = parts.monitor.use(
                monitor -> ids.stream().filter(monitor::isRaised).toList());
        if (!raised.isEmpty()) {
            operatorCommand(monitor -> raised.forEach(id -> monitor.acknowledge(id, act)));
        }
        return raised.size();
    }

    /** Returns the id of a condition's notification for a device, without listing all that are raised. */
    public Optional<String> raisedId(String condition, Map<String, String> device) {
        return parts.monitor.use(monitor -> monitor.raisedId(condition, device));
    }

    @Override
    public boolean shelve(String condition, Map<String, String> device, Instant until) {
        return shelve(condition, device, until, null, null);
    }

    @Override
    public boolean shelve(
            String condition,
            Map<String, String> device,
            Instant until,
            @Nullable String by,
            @Nullable String comment) {
        Happening.Act act = Happening.Act.checked(parts.queue.now(), by, comment);
        Map<String, String> values = sorted(device);
        Instant now = now();
        long from = parts.stepper.turns.isReacting() ? Long.MIN_VALUE : now.toEpochMilli();
        Instant end = until.isAfter(now) ? until : null;
        CompletableFuture<Boolean> found = new CompletableFuture<>();
        operatorCommand(monitor -> found.complete(monitor.shelve(condition, values, from, end, act)));
        if (found.isDone()) {
            return found.join();
        }
        // Before the first firing, the monitor has no conditions yet.
        return parts.stepper.steps == 0
                ? parts.reloads.plan().conditions().conditions().containsKey(condition)
                : parts.monitor.use(monitor -> monitor.canShelve(condition, values));
    }

    @Override
    public List<HistoryEntry> history(HistoryQuery query) {
        return parts.outlets.history(query);
    }

    @Override
    public void retire(Map<String, String> device) {
        if (device.isEmpty()) {
            throw new IllegalArgumentException("name the device by at least one placeholder");
        }
        Map<String, String> values = sorted(device);
        command(monitor -> monitor.retire(values));
    }

    private static Map<String, String> sorted(Map<String, String> device) {
        return Collections.unmodifiableMap(new TreeMap<>(Map.copyOf(device)));
    }

    /** What an operator does must be durable at once, so it does not wait for a source to catch up. */
    private void operatorCommand(Consumer<Monitor> action) {
        requireOpen();
        if (parts.queue.addIfCatchingUp(new Input.Command(action))) {
            parts.stepper.wake(true);
            awaitCommand();
        } else {
            command(action);
        }
    }

    private void command(Consumer<Monitor> action) {
        requireOpen();
        parts.stepper.submit(new Input.Command(action));
        awaitCommand();
    }

    @Override
    public void reload(Conditions conditions) {
        requireOpen();
        reload(parts.reloads.request(conditions));
    }

    /** Checks conditions now, and has them replace the others at the next firing, which it does not bring about. */
    @SuppressWarnings("FutureReturnValueIgnored") // Conditions that have passed the check cannot fail to apply.
    public void reloadAtNextFiring(Conditions conditions) {
        requireOpen();
        parts.reloads.request(conditions);
        parts.stepper.submit(new Input.Reload());
    }

    @Override
    public void reload(Rulebase rulebase) {
        requireOpen();
        reload(parts.reloads.request(BuiltRulebase.of(rulebase)));
    }

    private void reload(CompletableFuture<Void> applied) {
        parts.stepper.submit(new Input.Reload());
        if (joined || !parts.queue.catchingUp().isEmpty()) {
            // It applies later, and has been checked.
            awaitCommand();
        } else {
            awaitReload(applied);
        }
    }

    private void awaitReload(CompletableFuture<Void> applied) {
        long start = System.nanoTime();
        for (awaitEffect(); !applied.isDone() && parts.driver.isRunning() && Driver.mayWait(); awaitEffect()) {
            if (System.nanoTime() - start > RELOAD_PATIENCE.toNanos()) {
                parts.faults.report(
                        "a reload waits for another session of its rulebase to stop firing, and applies then", null);
                return;
            }
            Threads.pause(10);
        }
        // It may have applied just after the last wait.
        awaitEffect();
        if (!applied.isDone() && Driver.mayWait()) {
            throw new IllegalStateException("the session ended before the reload could apply");
        }
        try {
            applied.getNow(null);
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : e;
        }
    }

    @Override
    public boolean awaitDelivery(Duration timeout) {
        return parts.outlets.awaitDelivery(Driver.mayWait() ? timeout : Duration.ZERO);
    }

    @Override
    public SessionStats stats() {
        Monitor.Counts counts = parts.monitor.use(Monitor::counts);
        return new StatsSnapshot(
                counts.readings(),
                counts.refused() + parts.queue.refused(),
                parts.queue.readings(),
                parts.stepper.firings,
                counts.raised(),
                parts.faults.count(),
                parts.outlets.undelivered(),
                parts.outlets.dropped(),
                parts.outlets.storeFailure(),
                parts.outlets.historyFailure(),
                counts.deadlineLag(),
                parts.queue.catchingUp());
    }

    /** Returns whether the application has left work due for so long that it is a fault, and has not fired since. */
    public boolean isOverdue() {
        return parts.watch != null && parts.watch.isOverdue();
    }

    public Set<String> conditionNames() {
        return parts.reloads.plan().conditions().conditions().keySet();
    }

    @Override
    public KieSession kieSession() {
        return parts.kieSession;
    }

    @Override
    public void close() {
        close(Driver.mayWait());
    }

    private void close(boolean mayWait) {
        boolean first = parts.queue.close();
        if (!mayWait) {
            if (first) {
                Thread closer = new Thread(this::closeNow, "tagformula-close");
                closer.setDaemon(false);
                closer.start();
            }
        } else if (first) {
            despiteInterrupt(this::closeNow);
        } else {
            closed.join();
        }
    }

    private void closeNow() {
        try {
            parts.close();
        } finally {
            closed.complete(null);
        }
    }

    /** The rules of the last pass may still give readings and commands. */
    private boolean isClosed() {
        return parts.queue.isClosing() && (parts.queue.isStopped() || !parts.stepper.isDriving());
    }

    private void requireOpen() {
        if (isClosed()) {
            throw new IllegalStateException("the session is closed");
        }
    }

    /** A thread that is shutting down often has its interrupt flag set, which would end every wait at once. */
    private static void despiteInterrupt(Runnable action) {
        boolean interrupted = Thread.interrupted();
        try {
            action.run();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
