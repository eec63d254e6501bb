package org.tagformula.benchmarks;

/** One engine in one set-up, timed by a JMH benchmark whose parameter {@code contender} takes its name. */
public interface Contender extends Named {
    Class<?> benchmark();

    /** Returns how many evaluations or readings one JMH operation stands for. */
    double workPerOperation();

    String unit();
}
