package org.tagformula.drools.state;

import org.jspecify.annotations.Nullable;

/** Saved state could not be opened. It has been left as it was, and the message says where it is and what is wrong. */
public final class StateException extends RuntimeException {
    /** Makes an exception with a message fit for users. */
    public StateException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
