package org.tagformula.benchmarks;

import java.util.Locale;

/** An enum constant that can be picked on the command line. */
public interface Named {
    String name();

    default String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
