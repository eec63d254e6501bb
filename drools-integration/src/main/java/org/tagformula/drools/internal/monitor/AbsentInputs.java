package org.tagformula.drools.internal.monitor;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.core.internal.program.NeededTags;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.FormulaTemplate;

/** Finds the tags that one running formula reads and that have never arrived, through computed tags to their inputs. */
final class AbsentInputs {
    /**
     * A tag, and its name with the formula's placeholders left in, which is the same for each device. It is optional if
     * the formula provides for its absence.
     */
    record Absent(String tag, String spelling, boolean optional) {
        Absent asOptional() {
            return new Absent(tag, spelling, true);
        }
    }

    private final Engine engine;
    private final ComputedTags definitions;

    /** What each computed tag lacks. One can be reached by many ways, or from itself. */
    private final Map<String, Set<Absent>> visited = new HashMap<>();

    private AbsentInputs(Engine engine, ComputedTags definitions) {
        this.engine = engine;
        this.definitions = definitions;
    }

    static Set<Absent> of(
            FormulaTemplate formula, Map<String, String> device, Engine engine, ComputedTags definitions) {
        return new AbsentInputs(engine, definitions).ofFormula(formula, device, Map.of(), 0);
    }

    private Set<Absent> ofFormula(
            FormulaTemplate formula, Map<String, String> device, Map<String, String> spelled, int depth) {
        Map<String, Set<Absent>> byName = new LinkedHashMap<>();
        Set<String> lacking = new HashSet<>();
        formula.patterns().forEach((name, pattern) -> {
            String tag = pattern.fill(device);
            Set<Absent> absent = engine.isRead(tag) ? Set.of() : ofTag(tag, pattern.fill(spelled), depth);
            if (!absent.isEmpty()) {
                byName.put(name, absent);
            }
            if (!absent.stream().allMatch(Absent::optional)) {
                lacking.add(name);
            }
        });
        Set<String> needed = lacking.isEmpty() ? Set.of() : NeededTags.among(lacking, formula.formula());
        Set<Absent> all = new LinkedHashSet<>();
        byName.forEach(
                (name, absent) -> absent.forEach(each -> all.add(needed.contains(name) ? each : each.asOptional())));
        return all;
    }

    private Set<Absent> ofTag(String tag, String spelling, int depth) {
        ComputedTags.Bound computed = definitions.find(tag);
        if (computed == null) {
            return Set.of(new Absent(tag, spelling, false));
        }
        if (depth < ComputedTags.LONGEST_CHAIN && visited.putIfAbsent(tag, Set.of()) == null) {
            Map<String, String> spelled = computed.definition().name().match(spelling);
            visited.put(
                    tag,
                    ofFormula(
                            computed.definition().template(),
                            computed.device(),
                            spelled == null ? computed.device() : spelled,
                            depth + 1));
        }
        return visited.getOrDefault(tag, Set.of());
    }
}
