package org.tagformula.cli.internal.tune;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.tune.FormulaText.Edit;
import org.tagformula.cli.internal.tune.FormulaText.Literal;
import org.tagformula.core.Values;
import org.tagformula.core.internal.syntax.Node;

/** Rewrites a formula and its {@code clearWhen}: with other settings, a longer delay or a wider deadband. */
final class Variants {
    final Variant present;
    final List<Setting> settings;

    private final FormulaText when;
    private final @Nullable FormulaText clearWhen;

    Variants(Variant present) {
        this.present = present;
        when = new FormulaText(present.when());
        clearWhen = present.clearWhen() == null ? null : new FormulaText(present.clearWhen());
        settings = when.literals.stream().map(Literal::setting).distinct().toList();
    }

    boolean isMetBelow(Setting threshold) {
        return when.literals.stream().anyMatch(literal -> literal.setting().equals(threshold) && literal.metBelow());
    }

    /** Takes a value for each setting. The literals of {@code clearWhen} move along, so a deadband keeps its width. */
    Variant with(List<Double> values) {
        ToDoubleFunction<Setting> change = setting -> sum(values.get(settings.indexOf(setting)), -setting.present());
        return new Variant(
                when.with(when.setting(literal -> values.get(settings.indexOf(literal.setting())))),
                clearWhen == null ? null : moved(clearWhen, change));
    }

    private String moved(FormulaText formula, ToDoubleFunction<Setting> change) {
        return formula.with(formula.setting(literal -> leaderOf(literal.setting())
                .map(leader -> sum(literal.setting().present(), change.applyAsDouble(leader)))
                .orElse(literal.setting().present())));
    }

    /** Returns the setting that a literal of {@code clearWhen} follows: an equal interval, or the nearest threshold. */
    private Optional<Setting> leaderOf(Setting follower) {
        return settings.stream()
                .filter(setting -> setting.kind() == Setting.Kind.THRESHOLD
                        ? bare(setting.measured()).equals(bare(follower.measured()))
                        : setting.equals(follower))
                .min(Comparator.comparingDouble(setting -> Math.abs(setting.present() - follower.present())));
    }

    private static String bare(String expression) {
        return expression.replaceAll("[\\s()]", "").replace('\'', '"');
    }

    /** Adds as decimals, since 0.1 + 0.2 must be written 0.3. */
    private static double sum(double one, double other) {
        return BigDecimal.valueOf(one).add(BigDecimal.valueOf(other)).doubleValue();
    }

    long presentDelay() {
        return (long) when.delays().stream()
                .mapToDouble(delay -> delay.setting().present())
                .max()
                .orElse(0);
    }

    Variant withDelay(long millis) {
        String interval = Setting.Kind.INTERVAL.spell((double) millis);
        List<Edit> edits = when.delays().stream()
                .map(delay -> new Edit(delay.node(), interval))
                .toList();
        return new Variant(
                edits.isEmpty() ? "conditionHoldsFor(" + when.text.strip() + ", " + interval + ")" : when.with(edits),
                present.clearWhen());
    }

    /** Returns it so that it clears only when each threshold has been left by a further width. */
    Variant withDeadband(ToDoubleFunction<Setting> width) {
        ToDoubleFunction<Setting> change = setting -> setting.kind() == Setting.Kind.INTERVAL
                ? 0
                : (isMetBelow(setting) ? 1 : -1) * width.applyAsDouble(setting);
        return new Variant(when.text, clearWhen == null ? opposite(change) : moved(clearWhen, change));
    }

    /** Leaves the delays out, since missing data makes a hold false, and that must not clear an alarm. */
    private String opposite(ToDoubleFunction<Setting> change) {
        ToDoubleFunction<Literal> value =
                literal -> sum(literal.setting().present(), change.applyAsDouble(literal.setting()));
        List<Edit> edits = new ArrayList<>(when.setting(value));
        Node whole = when.root;
        for (Literal delay : when.delays()) {
            Node call = delay.owner();
            Node held = call.operands.get(0);
            boolean isWhole = call.index == when.root.index;
            whole = isWhole ? held : whole;
            edits.add(new Edit(call.start, held.start, isWhole ? "" : "("));
            edits.add(new Edit(held.end, call.end, isWhole ? "" : ")"));
        }
        for (Literal threshold : when.thresholds()) {
            if (threshold.owner().index == whole.index) {
                return threshold.setting().measured()
                        + (threshold.metBelow() ? " > " : " < ")
                        + Values.toText(value.applyAsDouble(threshold));
            }
        }
        return "!(" + when.with(edits).strip() + ")";
    }
}
