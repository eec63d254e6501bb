package org.tagformula.drools;

import org.jspecify.annotations.Nullable;

/**
 * Something went wrong in a running session, which carried on: a rule, listener, message or fact binding
 * failed, a formula went into error, events were dropped, or a reading or an edit could not be applied.
 *
 * @param message the place and the cause
 * @param cause what the application's code threw, if it threw
 */
public record Fault(String message, @Nullable Throwable cause) {}
