package org.tagformula.cli.internal;

/** Ends a command with a message on standard error and an exit code. */
public final class CommandFailure extends RuntimeException {
    /** A formula or rule was rejected, a test failed, or two replays differ. */
    public static final int REJECTED = 1;

    /** Wrong usage, or input that cannot be read. */
    public static final int UNUSABLE = 2;

    public final int exitCode;

    public CommandFailure(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }
}
