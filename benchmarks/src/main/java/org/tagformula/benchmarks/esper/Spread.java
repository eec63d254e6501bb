package org.tagformula.benchmarks.esper;

import com.espertech.esper.common.client.hook.aggfunc.AggregationFunction;
import com.espertech.esper.common.client.hook.aggfunc.AggregationFunctionFactory;
import com.espertech.esper.common.client.hook.aggfunc.AggregationFunctionFactoryContext;
import com.espertech.esper.common.client.hook.aggfunc.AggregationFunctionForge;
import com.espertech.esper.common.client.hook.aggfunc.AggregationFunctionMode;
import com.espertech.esper.common.client.hook.aggfunc.AggregationFunctionModeManaged;
import com.espertech.esper.common.client.hook.aggfunc.AggregationFunctionValidationContext;
import com.espertech.esper.common.client.hook.forgeinject.InjectionStrategyClassNewInstance;
import com.espertech.esper.common.client.type.EPTypeClass;
import com.espertech.esper.common.client.type.EPTypePremade;
import org.jspecify.annotations.Nullable;
import org.tagformula.benchmarks.stream.Extremes;

/** {@link Extremes} for Esper, whose {@code min} and {@code max} each keep the whole window in a tree. */
public final class Spread implements AggregationFunctionForge, AggregationFunctionFactory {
    @Override
    public void setFunctionName(String name) {}

    @Override
    public void validate(AggregationFunctionValidationContext context) {}

    @Override
    public EPTypeClass getValueType() {
        return EPTypePremade.DOUBLEBOXED.getEPType();
    }

    @Override
    public AggregationFunctionMode getAggregationFunctionMode() {
        return new AggregationFunctionModeManaged()
                .setInjectionStrategyAggregationFunctionFactory(
                        new InjectionStrategyClassNewInstance(Spread.class.getName()));
    }

    @Override
    public AggregationFunction newAggregator(AggregationFunctionFactoryContext context) {
        return new Aggregator();
    }

    private static final class Aggregator implements AggregationFunction {
        private final Extremes window = new Extremes();

        @Override
        public void enter(@Nullable Object value) {
            if (value != null) {
                window.enter((Double) value);
            }
        }

        @Override
        public void leave(@Nullable Object value) {
            if (value != null) {
                window.leave(value);
            }
        }

        @Override
        public Object getValue() {
            return window.range();
        }

        @Override
        public void clear() {
            window.clear();
        }
    }
}
