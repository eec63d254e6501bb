package org.tagformula.testing.internal;

import java.util.Map;

/** What an operator or a deployment does at one of a test's times, after that instant's readings. */
public sealed interface Action {
    long at();

    /** Returns the last time that it names. */
    default long until() {
        return at();
    }

    record Acknowledge(long at, String condition, Map<String, String> device) implements Action {}

    record Shelve(long at, String condition, Map<String, String> device, long until) implements Action {}

    /** Closes the session with its state saved, and starts another at {@code until}. */
    record Restart(long at, long until) implements Action {}
}
