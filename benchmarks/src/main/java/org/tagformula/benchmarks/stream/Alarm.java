package org.tagformula.benchmarks.stream;

/** The three conditions that are watched on every tag. */
public enum Alarm {
    HIGH("conditionHoldsFor(tagValue('%s') > 60, 5m)"),
    SWINGING("maxChange(tagValue('%s'), 10m) > 25"),
    SILENT("tagIsNAFor('%s', 5m)");

    private final String formula;

    Alarm(String formula) {
        this.formula = formula;
    }

    public String formula(String tag) {
        return formula.replace("%s", tag);
    }

    /** Returns the formula for every pump at once. */
    public String template() {
        return formula(Recording.tag("{pump}"));
    }
}
