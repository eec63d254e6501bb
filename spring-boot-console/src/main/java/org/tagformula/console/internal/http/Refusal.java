package org.tagformula.console.internal.http;

import org.jspecify.annotations.Nullable;

/** Ends a request with a status, and a cause for whoever sent it. */
public final class Refusal extends RuntimeException {
    private final int status;

    public Refusal(int status, @Nullable String cause) {
        super(cause, null, false, false);
        this.status = status;
    }

    public static Refusal badRequest(@Nullable String cause) {
        return new Refusal(400, cause);
    }

    public static Refusal forbidden(String cause) {
        return new Refusal(403, cause);
    }

    public static Refusal notFound(String cause) {
        return new Refusal(404, cause);
    }

    int status() {
        return status;
    }
}
