package org.tagformula.reliability.simulation;

/** What the simulated application throws on purpose. */
final class PlannedFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    PlannedFailure() {
        super("planned", null, false, false);
    }

    static boolean caused(Throwable failure) {
        return failure != null && (failure instanceof PlannedFailure || caused(failure.getCause()));
    }
}
