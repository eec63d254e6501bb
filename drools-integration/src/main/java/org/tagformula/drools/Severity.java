package org.tagformula.drools;

import java.util.Locale;

/** How serious a notification is, least first. */
public enum Severity {
    /** Worth knowing. */
    INFO,
    /** Needs attention; the default. */
    WARNING,
    /** Needs action. */
    ALARM,
    /** Needs action at once. */
    CRITICAL;

    /** Returns the name as files and messages spell it, in lower case. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
