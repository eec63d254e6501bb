package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;

/** A save was refused because a later session owns the state. The store itself is sound. */
public final class TakenOverException extends IOException {
    public TakenOverException() {
        super("another session has taken this state over");
    }
}
