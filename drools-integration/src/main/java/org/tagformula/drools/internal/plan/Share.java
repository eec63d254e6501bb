package org.tagformula.drools.internal.plan;

import java.util.Map;

/** The formulae and conditions that one session runs, where several divide a rulebase's devices among them. */
@FunctionalInterface
public interface Share {
    Share ALL = (name, device) -> true;

    /** Is given a {@link Footprint#name()} and a device, which is empty if there are no placeholders. */
    boolean includes(String name, Map<String, String> device);
}
