package org.tagformula.benchmarks.figures;

/** Takes what a figure measured. Each name ends in its unit. */
@FunctionalInterface
public interface Results {
    void add(String name, double value);
}
