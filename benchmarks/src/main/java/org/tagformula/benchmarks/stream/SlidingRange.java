package org.tagformula.benchmarks.stream;

import java.io.ObjectInput;
import java.io.ObjectOutput;
import org.kie.api.runtime.rule.AccumulateFunction;

/** {@link Extremes} for Drools, whose {@code min} and {@code max} go through the whole window when a value leaves it. */
public final class SlidingRange implements AccumulateFunction<Extremes> {
    @Override
    public Extremes createContext() {
        return new Extremes();
    }

    @Override
    public void init(Extremes window) {
        window.clear();
    }

    @Override
    public void accumulate(Extremes window, Object value) {
        window.enter((Double) value);
    }

    @Override
    public void reverse(Extremes window, Object value) {
        window.leave(value);
    }

    @Override
    public Object getResult(Extremes window) {
        return window.range();
    }

    @Override
    public boolean supportsReverse() {
        return true;
    }

    @Override
    public Class<?> getResultType() {
        return Double.class;
    }

    @Override
    public void writeExternal(ObjectOutput out) {}

    @Override
    public void readExternal(ObjectInput in) {}
}
