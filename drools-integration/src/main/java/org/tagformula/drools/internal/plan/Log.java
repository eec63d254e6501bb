package org.tagformula.drools.internal.plan;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLogger;
import org.tagformula.core.Diagnostic;

/** Where warnings and faults go if no listener takes them. */
public final class Log {
    private static final String NAME = "org.tagformula.drools.FormulaSession";
    private static final Logger LOG = LoggerFactory.getLogger(NAME);

    private Log() {}

    public static void warn(Diagnostic warning) {
        warn(warning.toString(), null);
    }

    /** A plain Drools application often has no SLF4J provider, and a fault must not vanish for want of one. */
    public static void warn(String message, @Nullable Throwable cause) {
        if (LOG instanceof NOPLogger) {
            System.getLogger(NAME).log(System.Logger.Level.WARNING, message, cause);
        } else {
            LOG.warn(message, cause);
        }
    }

    public static void info(String message) {
        if (LOG instanceof NOPLogger) {
            System.getLogger(NAME).log(System.Logger.Level.INFO, message);
        } else {
            LOG.info(message);
        }
    }
}
