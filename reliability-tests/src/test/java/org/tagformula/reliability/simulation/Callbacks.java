package org.tagformula.reliability.simulation;

import java.time.Duration;
import java.util.SplittableRandom;
import org.tagformula.drools.Fault;
import org.tagformula.drools.Formula;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;

/** One run's consequences, listeners and subscribers. They note what they are told, call the session, and throw. */
final class Callbacks {
    /** Makes the next of them that dares to close the session. */
    volatile boolean mayClose;

    volatile boolean closing;

    /** Set once the store takes no more saves before a crash, so that nothing from here on has happened. */
    volatile boolean doomed;

    private final Setup setup;
    private final Notes notes;
    private final int run;
    private final Application application;
    private final Thread driver = Thread.currentThread();

    Callbacks(Setup setup, Notes notes, int run, Application application) {
        this.setup = setup;
        this.notes = notes;
        this.run = run;
        this.application = application;
    }

    /** Takes a rule's firing, or a watched result. There is no formula if the application's own fact fired the rule. */
    void onRule(String rule, Formula formula) {
        if (doomed) {
            return;
        }
        boolean ofInstant = formula != null && !rule.equals("Restored");
        String call = formula == null ? rule : rule + " " + Device.of(formula.getDevice());
        call += ofInstant ? " " + formula.getValue() + " at " + Minutes.of(formula.getSince()) : "";
        if (formula != null) {
            notes.calls.add(call);
        }
        String cause = counted(call);
        Dice dice = diceFor(cause);
        if (formula == null || dice.oneIn(3)) {
            react(dice, cause, ofInstant, 0);
        }
        meddleAndThrow(dice);
    }

    void onNotification(NotificationEvent event) {
        notes.listener.hear(run, event);
        if (doomed) {
            return;
        }
        String cause = counted(Event.of(event).toString());
        Dice dice = diceFor(cause);
        if (dice.oneIn(5)) {
            // Otherwise it is called at a time that the model cannot know, or after the last pass.
            if (setup.saving() == Setup.Saving.NONE || setup.racing()) {
                react(dice, cause, true, 0);
            } else if (setup.saving() == Setup.Saving.EACH_PASS && !setup.tellsUnsaved() && !closing) {
                react(dice, cause, false, application.store.saves());
            }
        }
        meddleAndThrow(dice);
    }

    void deliverSoundly(NotificationEvent event) {
        notes.sound.hear(run, event);
        Dice dice = diceFor(event.eventId());
        if (setup.racing() && dice.oneIn(3)) {
            react(dice, "the subscriber", false, 0);
        }
        meddle(dice);
    }

    void deliverFlakily(NotificationEvent event) {
        if (notes.flakyIsDown) {
            notes.flakyHasFailed = true;
            throw new PlannedFailure();
        }
        notes.flaky.hear(run, event);
    }

    void onFault(Fault fault) {
        String message = fault.message();
        if (message.startsWith("the oldest finished episodes were dropped")) {
            notes.dropReported = true;
        } else if (!PlannedFailure.caused(fault.cause())) {
            if (!message.contains("rule \"Throws") && !(closing && message.contains("session closed"))) {
                notes.surprises.add(new AssertionError(message, fault.cause()));
            }
        } else if (message.startsWith("a listener failed") || message.startsWith("the consequence of rule")) {
            notes.unreported.decrementAndGet();
        }
        Dice dice = diceFor(message + notes.script.size());
        try {
            meddle(dice);
        } catch (RuntimeException e) {
            notes.surprises.add(e);
        }
        // Seldom, since the session can only log this.
        if (dice.oneIn(200)) {
            throw new PlannedFailure();
        }
    }

    private String counted(String cause) {
        return cause + " #" + notes.occurrences.merge(cause, 1, Integer::sum);
    }

    /** A cause has dice of its own, so that what it leads to does not depend on the order of threads. */
    private Dice diceFor(String cause) {
        return new Dice(new SplittableRandom((setup.seed() << 32) + cause.hashCode()), setup);
    }

    private void react(Dice dice, String cause, boolean ofInstant, int pass) {
        for (int left = dice.between(1, 3); left > 0 && application.session != null; left--) {
            int clock = (int)
                    Duration.between(Minutes.at(0), application.session.now()).toMinutes();
            Action action = dice.action(clock);
            if ((setup.racing() && action instanceof Action.Feed) || notes.reactionsLeft.decrementAndGet() < 0) {
                return;
            }
            notes.script.add("    on " + cause + ", with the clock at " + clock + ": " + action);
            notes.reactions.add(new Reaction(action, clock, ofInstant ? cause : null, pass));
            unlessClosed(() -> application.perform(action));
        }
    }

    private void meddleAndThrow(Dice dice) {
        meddle(dice);
        if (dice.oneIn(10)) {
            notes.unreported.incrementAndGet();
            throw new PlannedFailure();
        }
    }

    /** Makes a call that must return, and change no event. */
    private void meddle(Dice dice) {
        FormulaSession session = application.session;
        if (session == null) {
            return;
        }
        if (mayClose && dice.oneIn(2)) {
            session.close();
        }
        boolean isDriver = Thread.currentThread().equals(driver);
        switch (dice.between(0, 24)) {
            case 0 -> session.stats();
            case 1 -> session.notifications();
            case 2 -> session.formulas(3);
            case 3 -> session.value(Device.SMOKE);
            case 4 -> session.awaitDelivery(Duration.ofDays(1));
            case 5 -> unlessClosed(isDriver || setup.racing() ? session::fire : session::now);
            case 6 -> unlessClosed(isDriver ? () -> session.advance(Duration.ZERO) : session::kieSession);
            default -> {}
        }
    }

    /** A call may be refused while the session closes. If that loses what the model counts on, the events will differ. */
    void unlessClosed(Runnable call) {
        try {
            call.run();
        } catch (IllegalStateException e) {
            if (!closing) {
                throw e;
            }
        }
    }
}
