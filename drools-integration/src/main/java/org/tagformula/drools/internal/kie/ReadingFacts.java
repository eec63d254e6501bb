package org.tagformula.drools.internal.kie;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.drools.base.RuleBase;
import org.drools.base.rule.TypeDeclaration;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.EventHandle;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.drools.internal.monitor.Input;
import org.tagformula.drools.internal.plan.conditions.FactBinding;

/** Gives each fact that is bound as a reading to its tags once, whatever becomes of the fact. */
final class ReadingFacts {
    private final KieSession session;
    private final FactReader reader;
    private final FactIntake intake;

    /** What each fact last read as, by stamp. */
    private final Map<FactHandle, Map<Long, Map<String, ?>>> seen = WeakMaps.byIdentity();

    ReadingFacts(KieSession session, FactReader reader, FactIntake intake) {
        this.session = session;
        this.reader = reader;
        this.intake = intake;
    }

    /** Takes an insertion or an update. One that only marks the fact as handled must not bring an old value back. */
    void take(FactHandle handle, Object fact, List<FactBinding> bindings) {
        if (!bindings.isEmpty()) {
            news(handle, fact, bindings).forEach((stamp, tags) -> intake.acceptFact(fact, stamp, tags, false));
        }
    }

    /** Takes a fact that was there at the start. Only each tag's latest counts, or the past would replay in one instant. */
    void takeFound(FactHandle handle, List<FactBinding> bindings) {
        Object fact = handle.getObject();
        long age = handle instanceof EventHandle event
                ? session.getSessionClock().getCurrentTime() - event.getStartTimestamp()
                : 0;
        news(handle, fact, bindings)
                .forEach((stamp, tags) ->
                        intake.acceptFact(fact, stamp == Input.NOW ? intake.now() - age : stamp, tags, true));
    }

    /** Notes what new bindings read from an old fact, which is no fresh reading. Returns its tags. */
    List<String> passOver(FactHandle handle, List<FactBinding> bindings) {
        Map<Long, Map<String, ?>> readings = read(handle, handle.getObject(), bindings);
        seen.put(handle, readings);
        return readings.values().stream()
                .flatMap(tags -> tags.keySet().stream())
                .toList();
    }

    private Map<Long, Map<String, ?>> news(FactHandle handle, Object fact, List<FactBinding> bindings) {
        Map<Long, Map<String, ?>> readings = read(handle, fact, bindings);
        return readings.equals(seen.put(handle, readings)) ? Map.of() : readings;
    }

    private Map<Long, Map<String, ?>> read(FactHandle handle, Object fact, List<FactBinding> bindings) {
        long own = handle instanceof EventHandle event && hasTimestamp(fact) ? event.getStartTimestamp() : Input.NOW;
        Map<Long, List<FactBinding>> byStamp = new TreeMap<>();
        bindings.forEach(binding -> byStamp.computeIfAbsent(reader.stamp(fact, binding, own), any -> new ArrayList<>())
                .add(binding));
        Map<Long, Map<String, ?>> readings = new TreeMap<>();
        byStamp.forEach((stamp, together) -> readings.put(stamp, reader.tags(fact, together)));
        return readings;
    }

    /** Without one, Drools stamps an event by its own clock, which need not be the session's. */
    private boolean hasTimestamp(Object event) {
        TypeDeclaration type = ((RuleBase) session.getKieBase()).getTypeDeclaration(event.getClass());
        return type != null && type.getTimestampExtractor() != null;
    }
}
