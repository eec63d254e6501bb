package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.tagformula.cli.internal.Words;

/**
 * A sentence on a tuning's result, the same in text and on the page.
 *
 * @param paste the lines to paste that it introduces, if any
 */
record Advice(String text, List<String> paste) {
    private static final int MOST_MISSED_NAMED = 5;

    private Advice(String text) {
        this(text, List.of());
    }

    static List<Advice> on(Tuning tuning) {
        List<Advice> advice = new ArrayList<>();
        if (tuning.split.hasIncidents()) {
            onIncidents(tuning, advice);
        } else {
            onChatter(tuning, advice);
        }
        advice.add(
                new Advice(
                        tuning.split.holdsBack()
                                ? "This is fitted to the history up to "
                                        + Words.time(tuning.split.cut, tuning.backtest.zone())
                                        + ". The rest was held back, and had no say in the ranking."
                                : "This is fitted to this history, and may do worse on another. --hold-back 25% checks it on the last quarter."));
        return advice;
    }

    private static void onIncidents(Tuning tuning, List<Advice> advice) {
        Candidate best = tuning.best();
        Score score = best.trial().fitted;
        if (score.caught() == 0 || score.isMostlyRaised()) {
            advice.add(new Advice("No candidate catches an incident without being raised most of the time."
                    + " Check the incidents' zone, or try other ranges."));
            return;
        }
        advice.add(offer(tuning, "The best candidate", best.trial()));
        List<String> missed = score.own.stream()
                .filter(incident -> !score.catches(incident))
                .map(incident -> incident.describe(tuning.backtest.zone()))
                .toList();
        if (!missed.isEmpty()) {
            advice.add(new Advice("It misses the " + (missed.size() == 1 ? "incident" : "incidents") + " of "
                    + missed.stream().limit(MOST_MISSED_NAMED).collect(Collectors.joining(", "))
                    + (missed.size() > MOST_MISSED_NAMED
                            ? " and " + (missed.size() - MOST_MISSED_NAMED) + " more."
                            : ".")));
        }
        if (!best.isAmongGood()) {
            advice.add(new Advice("At least half of its neighbours do worse, so it may owe its rank to chance."));
        }
        for (int i = 0; i < best.values().size(); i++) {
            Setting setting = tuning.grid.settings.get(i);
            List<Double> tried = tuning.grid.valuesOf(setting);
            int place = tried.indexOf(best.values().get(i));
            if (tried.size() > 2 && (place == 0 || place == tried.size() - 1)) {
                advice.add(new Advice("Its " + setting.nameAmong(tuning.grid.settings) + " is the "
                        + (place == 0 ? "lowest" : "highest") + " that was tried; --"
                        + setting.kind().label() + " sets the range."));
            }
        }
    }

    private static void onChatter(Tuning tuning, List<Advice> advice) {
        Trial present = tuning.present;
        if (present.chatters) {
            advice.add(new Advice("As it is, the formula chatters."));
            advice.add(remedy(tuning, tuning.delays, "delay"));
            if (!tuning.deadbands.isEmpty()) {
                advice.add(remedy(tuning, tuning.deadbands, "deadband"));
            }
        } else if (present.tellsSomething()) {
            advice.add(offer(tuning, "As it is, the formula does not chatter. It", present));
        } else {
            advice.add(new Advice("As it is, the formula is "
                    + (present.fitted.episodes == 0 ? "never raised." : "raised most of the time.")));
            Trial best = tuning.best().trial();
            if (best.tellsSomething()) {
                advice.add(offer(tuning, "The nearest candidate that is raised now and then", best));
            }
        }
        advice.add(new Advice("Only --incidents can tell which episodes matter."));
    }

    private static Advice remedy(Tuning tuning, List<Remedy> remedies, String kind) {
        return Remedy.mildest(remedies)
                .map(remedy -> offer(tuning, remedy.name() + " ends that. It", remedy.trial()))
                .orElse(new Advice("No " + kind + " ends that and still leaves an alarm."));
    }

    private static Advice offer(Tuning tuning, String subject, Trial trial) {
        String text = subject + " " + outcome(tuning, trial.fitted)
                + (tuning.split.holdsBack() ? ". In the part held back it " + outcome(tuning, trial.heldBack) : "");
        return new Advice(text + ":", linesOf(tuning, trial));
    }

    private static List<String> linesOf(Tuning tuning, Trial trial) {
        return trial.variant.lines(tuning.condition != null);
    }

    private static String outcome(Tuning tuning, Score score) {
        if (tuning.split.hasIncidents() && score.own.isEmpty()) {
            return "has " + Words.count(score.falseAlarms, "false alarm") + ", and no incident to catch";
        }
        return tuning.split.hasIncidents()
                ? "catches " + score.caught() + " of " + Words.count(score.own.size(), "incident") + ", with "
                        + Words.count(score.falseAlarms, "false alarm")
                : "has " + Words.count(score.episodes, "episode") + ", raised for " + Words.length(score.raised);
    }
}
