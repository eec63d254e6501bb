package org.tagformula.reliability.simulation;

import java.util.List;
import java.util.Map;

/** What the application asks of a session. Times are minutes from the start. */
sealed interface Action {
    /** Readings, with a null stamp if they have none. A lone one may be given as a fact. */
    record Read(Integer stamp, Map<String, Integer> values, boolean asFact) implements Action {}

    /** Inserts or modifies a pump's bound fact, or with null deletes it. */
    record Feed(Device pump, Integer temperature) implements Action {}

    sealed interface Command extends Action {}

    record Acknowledge(String condition, Device device) implements Command {}

    record Shelve(String condition, Device device, int until) implements Command {}

    record Retire(Device device) implements Command {}

    /** Replaces the conditions, and the rules too unless the rule "Held" is given no minutes. */
    record Reload(List<Definition> conditions, int heldMinutes) implements Command {}

    /** Starts to watch a formula, or cancels the watch if there is one. */
    record ToggleWatch() implements Command {}
}
