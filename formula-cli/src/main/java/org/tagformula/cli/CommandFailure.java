package org.tagformula.cli;

/** Ends a command with a message on standard error and an exit code. */
final class CommandFailure extends RuntimeException {
    /** A formula or rule was rejected, or a test failed. */
    static final int REJECTED = 1;

    /** Wrong usage, or input that cannot be read. */
    static final int UNUSABLE = 2;

    final int exitCode;

    CommandFailure(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }
}
