package org.tagformula.testing.internal;

/** Something that a test expects or sees at an instant. */
public interface Timed<T> {
    /** Returns the milliseconds from the test's start. */
    long at();

    /** Returns whether what was seen at the same instant meets this expectation. */
    boolean accepts(T actual);

    /** Returns how many optional details it states. An expectation with more has the first pick. */
    default int details() {
        return 0;
    }

    /** Spells it, without its time. */
    String describe();
}
