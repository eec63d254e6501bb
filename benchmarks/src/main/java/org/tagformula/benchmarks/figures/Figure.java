package org.tagformula.benchmarks.figures;

import org.tagformula.benchmarks.Effort;
import org.tagformula.benchmarks.Named;

/** A group of measurements that is taken in the command's own JVM. */
public enum Figure implements Named {
    ALLOCATION,
    COMPILE,
    RETAINED,
    SCALING,
    SHARED_TAG,
    RAMP,
    HISTORY_MEMORY,
    HISTORY_COST,
    DEADLINES,
    LATENCY,
    SAVED_STATE,
    KAFKA,
    REPLAY,
    START_UP,
    LOAD;

    public void measure(Effort effort, Results results) throws Exception {
        switch (this) {
            case ALLOCATION -> EvalFigures.allocation(effort, results);
            case COMPILE -> EvalFigures.compile(effort, results);
            case RETAINED -> StreamFigures.retained(results);
            case SCALING -> StreamFigures.scaling(effort, results);
            case SHARED_TAG -> BadCases.sharedTag(effort, results);
            case RAMP -> BadCases.ramp(effort, results);
            case HISTORY_MEMORY -> HistoryFigures.memory(effort, results);
            case HISTORY_COST -> HistoryFigures.cost(effort, results);
            case DEADLINES -> BadCases.deadlines(effort, results);
            case LATENCY -> Latency.measure(effort, results);
            case SAVED_STATE -> new SavedState(effort).measure(results);
            case KAFKA -> new KafkaFigures(effort).measure(results);
            case REPLAY -> Commands.replay(effort, results);
            case START_UP -> Commands.startUp(effort, results);
            case LOAD -> Loading.measure(effort, results);
        }
    }
}
