package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.Values;

/**
 * A change that keeps the thresholds, and may end chatter.
 *
 * @param name such as "A delay of 5m"
 */
record Remedy(String name, Trial trial) {
    /** Deadbands, as shares of the usual spread of what is measured. */
    private static final List<Double> WIDTHS = List.of(0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5);

    /** Returns delays from the shortest up. */
    static List<Remedy> delays(Variants variants, Trials trials) {
        return Scales.ROUND_INTERVALS.stream()
                .filter(delay -> delay > variants.presentDelay()
                        && variants.withDelay(delay).error() == null)
                .map(delay -> new Remedy("A delay of " + Words.length(delay), trials.of(variants.withDelay(delay))))
                .toList();
    }

    /** Returns deadbands from the narrowest up. */
    static List<Remedy> deadbands(Variants variants, Scales scales, Trials trials) {
        List<Remedy> remedies = new ArrayList<>();
        for (double share : WIDTHS) {
            ToDoubleFunction<Setting> width =
                    threshold -> scales.spreadOf(threshold).width(share);
            String widths = variants.settings.stream()
                    .filter(setting -> setting.kind() == Setting.Kind.THRESHOLD && width.applyAsDouble(setting) > 0)
                    .map(threshold -> Values.toText(width.applyAsDouble(threshold)))
                    .distinct()
                    .collect(Collectors.joining(" and "));
            if (!widths.isEmpty()) {
                String name = variants.present.clearWhen() == null ? "A deadband of " : "A deadband wider by ";
                remedies.add(new Remedy(name + widths, trials.of(variants.withDeadband(width))));
            }
        }
        return remedies;
    }

    /** Returns the first that ends chatter and leaves an alarm. */
    static Optional<Remedy> mildest(List<Remedy> remedies) {
        return remedies.stream()
                .filter(remedy -> !remedy.trial.chatters && remedy.trial.tellsSomething())
                .findFirst();
    }
}
