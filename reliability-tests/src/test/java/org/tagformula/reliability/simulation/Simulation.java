package org.tagformula.reliability.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** One seed: takes random steps with the session and the model alike. */
final class Simulation {
    private final Notes notes = new Notes();
    private final Setup setup;
    private final Dice dice;
    private final Model model;
    private final Checks checks;
    private Application application;
    private int run;
    private int clock;

    Simulation(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        setup = Setup.of(seed, random);
        dice = new Dice(random, setup);
        model = new Model(setup.lateness(), notes.reactions);
        checks = new Checks(setup, notes, model.plant);
    }

    String script() {
        return setup + "\n" + String.join("\n", List.copyOf(notes.script));
    }

    private void note(Object step) {
        notes.script.add(clock + ": " + step);
    }

    void run() throws InterruptedException {
        start(new FailingStore(), new Action.Reload(dice.conditions(), Rules.USUAL_HELD_MINUTES));
        for (int left = setup.steps(); left > 0; left--) {
            step();
        }
        finish();
    }

    private void step() {
        int roll = dice.between(0, 99);
        boolean saves = setup.saving() != Setup.Saving.NONE;
        if (roll < 60) {
            act(dice.action(clock));
        } else if (roll < 76) {
            advance(clock + dice.between(0, dice.oneIn(5) ? 9 : 2), dice.oneIn(3) ? dice.readings() : Map.of());
        } else if (roll < 84) {
            jump();
        } else if (roll < 87) {
            fire();
        } else if (roll < 89) {
            fire();
            prompt();
            fire();
        } else if (roll < 92 && setup.subscribers() && !setup.racing()) {
            notes.flakyIsDown = !notes.flakyIsDown;
            note("the flaky subscriber is " + (notes.flakyIsDown ? "down" : "up"));
        } else if (roll >= 96 && saves) {
            restart();
        } else if (roll >= 92 && saves && !setup.racing()) {
            toggleOutage();
        }
    }

    private void start(FailingStore store, Action.Reload plan) {
        List<Action.Feed> feeds =
                dice.oneIn(3) ? List.of(new Action.Feed(dice.pick(Device.PUMPS), dice.between(0, 9))) : List.of();
        note("start " + plan + " " + feeds);
        application = new Application(setup, notes, run, store);
        application.start(plan, clock, feeds);
        model.start(plan, clock);
        feeds.forEach(feed -> model.give(feed, clock));
        if (run > 0 && dice.oneIn(2)) {
            prompt();
        }
    }

    /** Inserts a fact of the application's own, whose rule takes some actions. */
    private void prompt() {
        note("prompt");
        application.session.kieSession().insert("prompt " + dice.between(0, 999));
    }

    private void act(Action action) {
        note(action);
        Boolean answer = application.perform(action);
        model.give(action, clock);
        boolean waits = action instanceof Action.Acknowledge
                ? answer
                : action instanceof Action.Command && !(action instanceof Action.ToggleWatch);
        if (waits) {
            fired();
        }
        if (!setup.racing()) {
            assertThat(answer).as("the answer").isEqualTo(model.answers.get(action));
        }
    }

    private void advance(int target, Map<String, Integer> readings) {
        note("advance to " + target + " " + readings);
        application.session.advanceTo(Minutes.at(target), readings);
        if (target > clock) {
            fireModel(target - 1);
        }
        clock = target;
        if (!readings.isEmpty()) {
            model.give(new Action.Read(target, readings, false), clock);
        }
        fired();
    }

    private void jump() {
        clock += dice.between(1, 8);
        note("the clock has jumped");
        application.jumpTo(clock);
    }

    private void fire() {
        note("fire");
        application.session.fire();
        fired();
    }

    private void fired() {
        fireModel(clock);
        checks.afterFiring(application.session, clock);
    }

    private void fireModel(int minute) {
        if (!setup.racing()) {
            model.fire(minute);
        }
    }

    private void toggleOutage() {
        if (checks.isInOutage()) {
            endOutage();
        } else {
            save();
            note("the store fails");
            application.store.setFailing(true);
            checks.beginOutage(clock);
        }
    }

    /** A command returns once it is durable, and so is all that came before it, which includes the firing's reactions. */
    private void save() {
        fire();
        act(new Action.Shelve("none", Device.PLANT, 0));
    }

    private void endOutage() {
        if (checks.isInOutage()) {
            note("the store is back");
            application.store.setFailing(false);
            do {
                application.session.fire();
                Thread.yield();
            } while (application.store.lastSaveFailed()
                    || application.session.stats().storeFailure() != null);
            fireModel(clock);
            checks.endOutage();
            fire();
        }
    }

    private void restart() {
        endOutage();
        switch (dice.between(0, 2)) {
            case 0 -> crash();
            case 1 -> closeFromCallback();
            default -> close();
        }
        notes.readers.forEach(reader -> reader.endRun(run));
        run++;
        clock += dice.oneIn(4) ? 0 : dice.between(1, 10);
        Action.Reload plan = application.plan;
        start(
                application.store.copy(),
                dice.oneIn(4) ? new Action.Reload(dice.conditions(), plan.heldMinutes()) : plan);
    }

    /** The session runs on for a while with nothing saved. None of that may be told, or be known after the restart. */
    private void crash() {
        save();
        if (setup.saving() == Setup.Saving.EACH_PASS && !setup.racing() && dice.oneIn(2)) {
            note("one more save succeeds, so the listener will hear this pass's events again");
            application.callbacks.closing = true;
            application.store.failAfterNextSave();
            jump();
            fire();
        }
        note("crash");
        application.store.setFailing(true);
        application.callbacks.doomed = true;
        checks.countDrops(application.session);
        if (setup.tellsUnsaved()) {
            notes.readers.forEach(reader -> reader.endRun(run));
        }
        clock += dice.between(0, 2);
        application.session.advanceTo(Minutes.at(clock), dice.readings());
        application.perform(new Action.Retire(dice.pick(Device.PUMPS)));
        application.close();
    }

    /** The clock stands still meanwhile, so the last pass has the same horizon whichever thread makes it. */
    private void closeFromCallback() {
        jump();
        note("a callback may close the session");
        application.callbacks.closing = true;
        application.callbacks.mayClose = true;
        application.callbacks.unlessClosed(application.session::fire);
        close();
    }

    private void close() {
        note("close");
        application.close();
        fireModel(clock);
        checks.countDrops(application.session);
    }

    private void finish() throws InterruptedException {
        notes.reactionsLeft.set(0);
        endOutage();
        // A restart spares the wait for a failed subscriber's next try. With no store, most stay down for good.
        boolean staysDown =
                !setup.patient() && setup.saving() == Setup.Saving.NONE && (notes.flakyIsDown || notes.flakyHasFailed);
        notes.flakyIsDown = staysDown;
        if (!setup.patient() && !staysDown && notes.flakyHasFailed) {
            restart();
        }
        if (setup.racing()) {
            awaitDelivery();
        }
        // This lets every shelf end, and every reading apply.
        advance(clock + 15, Map.of());
        if (staysDown) {
            notes.sound.awaitCount(model.plant.events.size());
        } else {
            awaitDelivery();
        }
        checks.countDrops(application.session);
        checks.atEnd(application.session, staysDown);
        if (dice.oneIn(2)) {
            closeFromCallback();
        } else {
            close();
        }
        checks.afterClosing();
    }

    private void awaitDelivery() {
        assertThat(application.session.awaitDelivery(Duration.ofDays(1))).isTrue();
    }
}
