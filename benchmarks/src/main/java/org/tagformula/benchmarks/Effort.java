package org.tagformula.benchmarks;

/** How long a run takes. Iterations last one second. */
public enum Effort {
    /** Shows that everything works, at a smaller size; its numbers are too cold to quote. */
    TRIAL(1, 2, 2, 1),
    QUICK(1, 10, 5, 1),
    FULL(5, 30, 10, 5);

    final int forks;
    final int warmUps;
    final int iterations;
    final int repeatsOfAFigure;

    Effort(int forks, int warmUps, int iterations, int repeatsOfAFigure) {
        this.forks = forks;
        this.warmUps = warmUps;
        this.iterations = iterations;
        this.repeatsOfAFigure = repeatsOfAFigure;
    }

    /** Returns a figure's size: a tenth of the full one in a trial. */
    public int size(int full) {
        return this == TRIAL ? full / 10 : full;
    }
}
