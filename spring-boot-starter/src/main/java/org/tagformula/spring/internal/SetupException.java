package org.tagformula.spring.internal;

/** The application's settings or beans cannot work together. Start-up reports it with no stack trace. */
public final class SetupException extends RuntimeException {
    private final String action;

    public SetupException(String problem, String action) {
        super(problem);
        this.action = action;
    }

    public String action() {
        return action;
    }
}
