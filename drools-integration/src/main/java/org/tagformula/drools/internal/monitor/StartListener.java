package org.tagformula.drools.internal.monitor;

import java.util.Map;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.drools.internal.plan.PlanEntry;

/** Hears that an entry starts for a device. A formula that it then adds to the engine shares that instance's calls. */
@FunctionalInterface
public interface StartListener {
    void started(Engine engine, PlanEntry entry, Map<String, String> device);
}
