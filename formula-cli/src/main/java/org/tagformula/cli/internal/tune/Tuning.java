package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Words;
import org.tagformula.cli.internal.replay.Backtest;
import org.tagformula.drools.Condition;

/** One formula's candidates, tried on a history and ranked. */
public final class Tuning {
    /**
     * What to try.
     *
     * @param condition the condition to tune, or null for the backtest's lone formula
     * @param cut the end of the part that is fitted
     */
    public record Request(
            @Nullable Condition condition,
            List<GivenRange> ranges,
            int candidates,
            List<Incident> incidents,
            long cut) {}

    final Backtest backtest;
    final @Nullable Condition condition;
    final Split split;
    final Grid grid;
    final Trial present;

    /** Best first. */
    final List<Candidate> candidates;

    final List<Remedy> delays;
    final List<Remedy> deadbands;

    public Tuning(Backtest backtest, Request request, Consumer<String> notes) {
        this.backtest = backtest;
        condition = request.condition;
        split = new Split(backtest.start(), request.cut, backtest.end(), request.incidents);
        Variants variants = new Variants(
                condition == null
                        ? new Variant(backtest.target().formulae().get(0).text(), null)
                        : new Variant(condition.when(), condition.clearWhen().orElse(null)));
        check(variants);
        Scales scales = new Scales(backtest.with(backtest.target(), split.cut), variants.settings);
        grid = new Grid(variants, request.ranges, scales, request.candidates);
        Trials trials = new Trials(backtest, condition, split);
        present = trials.of(variants.present);
        Map<List<Double>, Trial> tried = plan(variants, trials, notes);
        delays = split.hasIncidents() ? List.of() : Remedy.delays(variants, trials);
        deadbands = split.hasIncidents() || !canBeACondition() ? List.of() : Remedy.deadbands(variants, scales, trials);
        trials.run(notes);
        candidates = Candidate.rank(grid, tried, present, split.hasIncidents());
    }

    private void check(Variants variants) {
        String error = variants.present.error();
        if (error != null) {
            throw new CommandFailure(CommandFailure.REJECTED, "formula tune: " + error);
        }
        if (split.hasIncidents() && variants.settings.isEmpty()) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE,
                    "formula tune: there is nothing to vary. The formula needs a number beside <, <=, > or >=, or an"
                            + " interval, as in conditionHoldsFor(…, 1m)");
        }
        if (split.hasIncidents() && split.newFitted().own.isEmpty()) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE, "--hold-back leaves no incident to fit to; hold back less");
        }
    }

    /** A lone formula may read braces literally, which a condition would not. */
    private boolean canBeACondition() {
        return condition != null
                || backtest.target().formulae().get(0).tags().stream().noneMatch(tag -> tag.matches("(?s).*[{}].*"))
                || !backtest.target().isLiteral();
    }

    private Map<List<Double>, Trial> plan(Variants variants, Trials trials, Consumer<String> notes) {
        Map<List<Double>, Trial> planned = new LinkedHashMap<>();
        List<String> errors = new ArrayList<>();
        for (List<Double> point : grid.points()) {
            Variant variant = variants.with(point);
            String error = variant.error();
            if (error == null) {
                planned.put(point, trials.of(variant));
            } else {
                errors.add(error);
            }
        }
        if (planned.isEmpty()) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE, "formula tune: no candidate is valid, as " + errors.get(0));
        }
        if (!errors.isEmpty()) {
            notes.accept("warning: left out " + Words.count(errors.size(), "candidate") + ", as " + errors.get(0));
        }
        return planned;
    }

    Candidate best() {
        return candidates.get(0);
    }
}
