package org.tagformula.cli.internal.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Words;
import org.tagformula.core.CompiledFormula;
import org.tagformula.core.ValueType;
import org.tagformula.drools.FormulaStatus;
import org.tagformula.drools.internal.plan.Footprint;

/** What the page plots for each subject: a view for each device, of all the tags that its formulae read. */
final class Views {
    private final Target target;
    private final Map<Subject, Set<String>> spellings = new HashMap<>();
    private final Map<String, List<Subject>> subjectsByFootprint = new HashMap<>();

    /** Each device that a subject ran for, and whether something happened to it. */
    private final Map<Subject, Map<Map<String, String>, Boolean>> devices = new HashMap<>();

    Views(Target target) {
        this.target = target;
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
            subjects.forEach(subject -> spellings
                    .computeIfAbsent(subject, key -> new LinkedHashSet<>())
                    .addAll(footprint.tags()));
        }
        if (target.formula() != null) {
            spellings.put(
                    new Subject(Subject.Type.FORMULA, target.formula().text()),
                    target.tags().keySet());
        }
    }

    private static String footprintName(@Nullable String condition, String formula) {
        return condition != null ? "condition " + condition : "formula " + formula;
    }

    /** Returns the name under which a lone formula's own results are plotted, or null if episodes show them. */
    @Nullable
    String resultTrace(Map<String, String> device) {
        CompiledFormula formula = target.formula();
        return formula == null || formula.resultTypes().equals(Set.of(ValueType.BOOLEAN))
                ? null
                : (formula.text() + "  " + Words.device(device)).strip();
    }

    void add(Happening happening) {
        devicesOf(happening.subject()).put(happening.device(), true);
    }

    void add(FormulaStatus running) {
        subjectsByFootprint
                .getOrDefault(footprintName(running.condition(), running.text()), List.of())
                .forEach(subject -> devicesOf(subject).putIfAbsent(running.device(), false));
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
        return !spellings.getOrDefault(subject, Set.of()).isEmpty();
    }

    private List<String> tags(Subject subject, Map<String, String> device) {
        Stream<String> read = spellings.getOrDefault(subject, Set.of()).stream()
                .map(target.tags()::get)
                .filter(pattern -> device.keySet().containsAll(pattern.placeholders()))
                .map(pattern -> pattern.fill(device));
        return Stream.concat(Stream.ofNullable(resultTrace(device)), read)
                .distinct()
                .toList();
    }
}
