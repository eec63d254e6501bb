package org.tagformula.core;

/** A formula has no result because a tag holds a value of the wrong type. The message names the tag. */
public final class EvaluationException extends RuntimeException {
    EvaluationException(String message) {
        super(message);
    }
}
