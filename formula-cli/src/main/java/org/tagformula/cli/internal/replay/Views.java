package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Json;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.ValueType;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.internal.plan.Footprint;
import org.tagformula.drools.internal.plan.PlanEntry;
import org.tagformula.drools.internal.plan.devices.ComputedTags;

/** What the page plots for each subject: a view for each device, of its formulae's calls and the tags that they read. */
final class Views {
    private final Target target;
    private final WorkedValues worked;
    private final Map<Subject, List<Footprint>> footprints = new HashMap<>();
    private final Map<String, List<Subject>> subjectsByFootprint = new HashMap<>();

    /** Each device that a subject ran for, and whether something happened to it. */
    private final Map<Subject, Map<Map<String, String>, Boolean>> devices = new HashMap<>();

    Views(Target target, WorkedValues worked) {
        this.target = target;
        this.worked = worked;
        target.conditions()
                .conditions()
                .forEach(condition -> subjectsByFootprint.put(
                        footprintName(condition.name(), ""),
                        List.of(new Subject(Subject.Type.CONDITION, condition.name()))));
        for (Footprint footprint : target.footprints()) {
            List<Subject> subjects = subjectsByFootprint.computeIfAbsent(
                    footprint.name(),
                    name -> footprint.rules().stream()
                            .map(rule -> new Subject(Subject.Type.RULE, rule))
                            .toList());
            subjects.forEach(subject -> footprints
                    .computeIfAbsent(subject, key -> new ArrayList<>())
                    .add(footprint));
        }
        for (CompiledFormula formula : target.formulae()) {
            String text = formula.text();
            footprints.put(
                    new Subject(Subject.Type.FORMULA, text),
                    List.of(new Footprint(
                            footprintName(null, text), List.copyOf(target.tags().keySet()), Set.of())));
        }
    }

    static String footprintName(@Nullable String condition, String formula) {
        return condition != null ? "condition " + condition : "formula " + formula;
    }

    /** Returns the name under which a lone formula's own results are plotted, or null if episodes show them. */
    @Nullable
    String resultTrace(Map<String, String> device) {
        return target.formulae().stream()
                .filter(formula -> !formula.resultTypes().equals(Set.of(ValueType.BOOLEAN)))
                .map(formula -> (formula.text() + "  " + Words.device(device)).strip())
                .findFirst()
                .orElse(null);
    }

    void add(Happening happening) {
        devicesOf(happening.subject()).put(happening.device(), true);
    }

    void add(FormulaStatus running) {
        if (running.computedTag() == null) {
            subjectsByFootprint
                    .getOrDefault(footprintName(running.condition(), running.text()), List.of())
                    .forEach(subject -> devicesOf(subject).putIfAbsent(running.device(), false));
        }
    }

    private Map<Map<String, String>, Boolean> devicesOf(Subject subject) {
        return devices.computeIfAbsent(subject, key -> new LinkedHashMap<>());
    }

    List<Json> describe(Subject subject) {
        Map<Map<String, String>, Boolean> own = devicesOf(subject);
        List<Json> views = new ArrayList<>();
        own.forEach((device, happened) -> {
            // A rule's formula that has no placeholders is plotted with each device, and needs no view of its own.
            if (happened || !device.isEmpty() || own.size() == 1) {
                views.add(new Json().put("device", Words.device(device)).put("tags", tags(subject, device)));
            }
        });
        return views;
    }

    /** Returns whether there would be something to plot, given a device. */
    boolean readsTags(Subject subject) {
        return footprints.getOrDefault(subject, List.of()).stream()
                .anyMatch(footprint -> !footprint.tags().isEmpty());
    }

    private List<String> tags(Subject subject, Map<String, String> device) {
        Set<String> traces = new LinkedHashSet<>();
        Optional.ofNullable(resultTrace(device)).ifPresent(traces::add);
        for (Footprint footprint : footprints.getOrDefault(subject, List.of())) {
            traces.addAll(worked.callsOf(footprint.name(), device));
            footprint.tags().stream()
                    .map(target::pattern)
                    .filter(pattern -> device.keySet().containsAll(pattern.placeholders()))
                    .flatMap(pattern ->
                            target.computed().from(pattern.fill(device), ComputedTags.Bound::inputs).stream())
                    .forEach(tag -> {
                        traces.add(tag);
                        traces.addAll(callsOf(tag));
                    });
        }
        return List.copyOf(traces);
    }

    private List<String> callsOf(String tag) {
        ComputedTags.Bound computed = target.computed().find(tag);
        return computed == null
                ? List.of()
                : worked.callsOf(new PlanEntry.OfTag(computed.definition()).key(), computed.device());
    }
}
