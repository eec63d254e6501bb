package org.tagformula.cli.internal.tune;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Json;
import org.tagformula.cli.internal.Page;

/** Writes a tuning's page, whose figures are worded as in the text. */
public final class TuningPage {
    private final Tuning tuning;
    private final TuningPrinter printer;

    public TuningPage(Tuning tuning) {
        this.tuning = tuning;
        printer = new TuningPrinter(tuning);
    }

    public void write(Page page, List<String> warnings) {
        page.styles("tune/tuning.css");
        page.markup("tune/tuning.html");
        List<Setting> settings = tuning.grid.settings;
        List<Json> axes = settings.stream()
                .map(setting -> new Json()
                        .put("name", setting.nameAmong(settings))
                        .put("kind", setting.kind().label())
                        .put("range", printer.range(setting))
                        .put(
                                "values",
                                tuning.grid.valuesOf(setting).stream()
                                        .map(setting.kind()::spell)
                                        .toList()))
                .toList();
        page.data(
                "summary",
                tuning.backtest
                        .heading()
                        .put("name", tuning.condition == null ? "a formula" : tuning.condition.name())
                        .put("cut", tuning.split.cut)
                        .put("slices", Trial.SLICES)
                        .put("warnings", warnings)
                        .put("settings", axes)
                        .put("headings", printer.headings())
                        .put(
                                "incidents",
                                tuning.split.incidents.stream()
                                        .map(each -> List.of(each.start(), each.end()))
                                        .toList())
                        .put(
                                "advice",
                                Advice.on(tuning).stream()
                                        .map(advice -> new Json()
                                                .put("text", advice.text())
                                                .put("paste", advice.paste()))
                                        .toList())
                        .put("present", draw(new Json(), printer.presentValues(), tuning.present, null))
                        .put(
                                "candidates",
                                tuning.candidates.stream()
                                        .map(each -> draw(printer.describe(each), each.values(), each.trial(), each))
                                        .toList()));
        page.scripts("common.js", "tune/tuning.js");
    }

    private Json draw(Json known, List<Double> values, Trial trial, @Nullable Candidate candidate) {
        List<List<Integer>> spans = new ArrayList<>();
        BitSet raised = trial.raised;
        for (int from = raised.nextSetBit(0); from >= 0; from = raised.nextSetBit(raised.nextClearBit(from))) {
            spans.add(List.of(from, raised.nextClearBit(from)));
        }
        return known.put("values", printer.spell(values))
                .put("figures", printer.figures(trial, candidate))
                .put("flags", trial.flags())
                .put("paste", trial.variant.lines(tuning.condition != null))
                .put("spans", spans);
    }
}
