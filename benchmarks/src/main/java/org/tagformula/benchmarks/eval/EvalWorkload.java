package org.tagformula.benchmarks.eval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Distinct formulae, and the snapshots of tag values on which they are evaluated. It is the same in every run. */
public final class EvalWorkload {
    public static final int FORMULAE = 1_000;
    public static final int SNAPSHOTS = 64;

    private final Set<String> formulae = new LinkedHashSet<>();
    private final List<Map<String, Object>> snapshots = new ArrayList<>();

    public EvalWorkload(int size) {
        Random random = new Random(1);
        FormulaGenerator generator = new FormulaGenerator(random);
        while (formulae.size() < size) {
            formulae.add(generator.next(isNumeric(formulae.size())));
        }
        while (snapshots.size() < SNAPSHOTS) {
            Map<String, Object> values = new HashMap<>();
            Plant.NUMBERS.forEach(tag -> values.put(tag, random.nextDouble(1, 100)));
            Plant.FLAGS.forEach(tag -> values.put(tag, random.nextBoolean()));
            snapshots.add(values);
        }
    }

    static boolean isNumeric(int formula) {
        return formula % 4 == 3;
    }

    /** Returns the formulae in TagFormula's language. */
    public List<String> formulae() {
        return spelled("tagValue('$1')");
    }

    /** Returns the formulae with each tag replaced by a spelling, in which {@code $1} is its name. */
    List<String> spelled(String tag) {
        return formulae.stream()
                .map(text -> text.replaceAll("<(\\w+)>", tag).replaceAll("[\\[\\]]", ""))
                .toList();
    }

    /** Returns the formulae with bare names, and parentheses round each product that is added or subtracted. */
    List<String> withProductsBracketed() {
        return formulae.stream()
                .map(text -> text.replaceAll("<(\\w+)>", "$1").replace('[', '(').replace(']', ')'))
                .toList();
    }

    List<Map<String, Object>> maps() {
        return snapshots;
    }

    List<Plant> plants() {
        return snapshots.stream().map(Plant::of).toList();
    }

    /** Fails unless an evaluator gives TagFormula's answer, to the bit, for every formula on every snapshot. */
    public void requireAgreement(Evaluator evaluator) throws Exception {
        Evaluator ours = EvalContender.EVAL.prepare(this);
        for (int snapshot = 0; snapshot < SNAPSHOTS; snapshot++) {
            ours.select(snapshot);
            evaluator.select(snapshot);
            for (int formula = 0; formula < formulae.size(); formula++) {
                double expected = ours.evaluate(formula);
                double actual = evaluator.evaluate(formula);
                if (actual != expected) {
                    throw new IllegalStateException("the answers differ: %s on %s is %s, and TagFormula says %s"
                            .formatted(spelled("$1").get(formula), snapshots.get(snapshot), actual, expected));
                }
            }
        }
    }
}
