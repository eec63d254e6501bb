package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.cli.internal.replay.Episode;
import org.tagformula.cli.internal.replay.Replay;
import org.tagformula.cli.internal.replay.ReplayListener;
import org.tagformula.cli.internal.replay.Subject;
import org.tagformula.cli.internal.replay.Tally;
import org.tagformula.core.CompiledFormula;
import org.tagformula.drools.Condition;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.conditions.Definitions;

/** Runs variants through the very replay that each would get by itself, and all at once where that gives the same. */
final class Trials {
    private static final String CANDIDATE = " (candidate ";

    private final Backtest backtest;
    private final @Nullable Condition condition;
    private final Split split;
    private final Map<Variant, Trial> trials = new LinkedHashMap<>();

    /** The condition is the one that is tuned, or null for a lone formula. */
    Trials(Backtest backtest, @Nullable Condition condition, Split split) {
        this.backtest = backtest;
        this.condition = condition;
        this.split = split;
    }

    /** Returns a variant's trial, which {@link #run} fills. */
    Trial of(Variant variant) {
        return trials.computeIfAbsent(variant, key -> new Trial(variant, split));
    }

    void run(Consumer<String> notes) {
        if (!backtest.target().rulesSeeNotifications()) {
            runTogether(trials.values(), notes);
            return;
        }
        // Such a rule may suppress by name, or would take the other candidates' notifications for real ones.
        notes.accept("note: DRL rules match notifications, so each candidate gets a replay of its own."
                + " Without those rules, one pass serves all");
        trials.values().forEach(trial -> runTogether(List.of(trial), notes));
    }

    private void runTogether(Collection<Trial> together, Consumer<String> notes) {
        Definitions others = Definitions.growing();
        others.addAll(Definitions.of(backtest.target().conditions()));
        others.conditionDefinitions().removeIf(each -> each.equals(condition));
        Conditions.Builder conditions = Conditions.builder().addAll(others);
        List<CompiledFormula> formulae = new ArrayList<>();
        Map<Subject, Trial> bySubject = new HashMap<>();
        for (Trial trial : together) {
            Variant variant = trial.variant;
            if (condition == null && variant.clearWhen() == null) {
                formulae.add(CompiledFormula.compile(variant.when()));
                bySubject.put(new Subject(Subject.Type.FORMULA, variant.when()), trial);
            } else {
                String name = (condition == null ? "formula" : condition.name())
                        + (bySubject.isEmpty() ? "" : CANDIDATE + bySubject.size() + ")");
                conditions.condition(define(name, variant));
                bySubject.put(new Subject(Subject.Type.CONDITION, name), trial);
            }
        }
        ReplayListener scorer = new ReplayListener() {
            @Override
            public void episode(Episode episode) {
                Trial trial = bySubject.get(episode.subject());
                if (trial != null) {
                    trial.add(episode);
                }
            }

            @Override
            public void end(Tally tally) {
                bySubject.forEach((subject, trial) -> trial.chatters = tally.chattersFrom(subject) <= split.cut);
            }
        };
        Backtest all = backtest.with(backtest.target().with(conditions.build(), formulae), backtest.end());
        // The present formula runs first, and the candidates would only repeat its warnings.
        new Replay(all, scorer, note -> {
                    if (!note.contains(CANDIDATE)) {
                        notes.accept(note);
                    }
                })
                .withoutDeviceLimit()
                .run();
    }

    private Condition define(String name, Variant variant) {
        Condition defined = Condition.of(name, variant.when());
        if (variant.clearWhen() != null) {
            defined = defined.withClearWhen(variant.clearWhen());
        }
        if (condition == null) {
            return defined;
        }
        defined = defined.withSeverity(condition.severity())
                .withEach(condition.each())
                .withLatch(condition.latch());
        // Messages and escalations cost time, and change an episode only through a rule.
        return backtest.target().rulesSeeNotifications()
                ? condition.message().map(defined::withMessage).orElse(defined).withEscalate(condition.escalate())
                : defined;
    }
}
