package org.tagformula.benchmarks.eval;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The tags that the formulae read, as typed properties for the contenders that are fastest with those. */
public record Plant(
        double flow,
        double pressure,
        double level,
        double speed,
        double current,
        double voltage,
        double power,
        double torque,
        double inlet,
        double outlet,
        double ambient,
        double humidity,
        double vibration,
        double charge,
        double setpoint,
        double ceiling,
        boolean running,
        boolean manual,
        boolean tripped,
        boolean primed) {

    static final List<String> NUMBERS = names(double.class);
    static final List<String> FLAGS = names(boolean.class);

    static Plant of(Map<String, Object> values) {
        Object[] arguments = Arrays.stream(Plant.class.getRecordComponents())
                .map(component -> values.get(component.getName()))
                .toArray();
        try {
            return (Plant) Plant.class.getConstructors()[0].newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<String> names(Class<?> type) {
        return Arrays.stream(Plant.class.getRecordComponents())
                .filter(component -> component.getType() == type)
                .map(RecordComponent::getName)
                .toList();
    }
}
