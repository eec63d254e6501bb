package org.tagformula.reliability.simulation;

import java.util.List;

/** A condition, a rule's formula or a watched one. Only a condition has a {@code clearWhen}, which may be null, or a list. */
record Definition(Kind kind, String name, Term when, Term clearWhen, List<Device> each) {
    enum Kind {
        CONDITION,
        RULE,
        WATCH
    }

    static Definition of(Kind kind, String name, Term when) {
        return new Definition(kind, name, when, null, List.of());
    }

    boolean lists(Device device) {
        return device == Device.PLANT || each.contains(device);
    }

    @Override
    public String toString() {
        return name + ": " + when.text() + (clearWhen == null ? "" : " until " + clearWhen.text())
                + (each.isEmpty() ? "" : " each " + each);
    }
}
