package org.tagformula.reliability.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A formula: its text for the session, and its meaning for the model, worked out afresh from a history each time. */
sealed interface Term {
    /** The tags that had a value when some inputs settled. Each minute has at least one. */
    record Moment(int minute, Map<String, Integer> values) {
        Integer value(String pattern, Device device) {
            return values.get(device.fill(pattern));
        }
    }

    String text();

    /** Returns the tag whose reading starts a device. */
    String tag();

    /** Returns the result at the end of a history that begins when the formula started, or null if it is unknown. */
    Boolean value(List<Moment> history, Device device);

    default boolean holds(List<Moment> history, Device device) {
        return Boolean.TRUE.equals(value(history, device));
    }

    default boolean isKnownFalse(List<Moment> history, Device device) {
        return Boolean.FALSE.equals(value(history, device));
    }

    private static Moment last(List<Moment> history) {
        return history.get(history.size() - 1);
    }

    private static boolean throughout(List<Moment> history, int minutes, Predicate<Moment> test) {
        for (int i = history.size() - 1; i >= 0 && test.test(history.get(i)); i--) {
            if (history.get(i).minute() + minutes <= last(history).minute()) {
                return true;
            }
        }
        return false;
    }

    record Threshold(String tag, char sign, int limit) implements Term {
        @Override
        public String text() {
            return "tagValue('" + tag + "') " + sign + " " + limit;
        }

        @Override
        public Boolean value(List<Moment> history, Device device) {
            Integer value = last(history).value(tag, device);
            return value == null ? null : (Boolean) (sign == '>' ? value > limit : value < limit);
        }
    }

    record Exceeds(String tag, String limitTag) implements Term {
        @Override
        public String text() {
            return "tagValue('" + tag + "') > tagValue('" + limitTag + "')";
        }

        @Override
        public Boolean value(List<Moment> history, Device device) {
            Integer limit = last(history).value(limitTag, device);
            return limit == null ? null : new Threshold(tag, '>', limit).value(history, device);
        }
    }

    record Hold(Term argument, int minutes) implements Term {
        @Override
        public String text() {
            return "conditionHoldsFor(" + argument.text() + ", " + minutes + "m)";
        }

        @Override
        public String tag() {
            return argument.tag();
        }

        @Override
        public Boolean value(List<Moment> history, Device device) {
            return throughout(history, minutes, moment -> argument.holds(List.of(moment), device));
        }

        /** Once it has held, only a false argument is a known reason. */
        @Override
        public boolean isKnownFalse(List<Moment> history, Device device) {
            for (int end = history.size(); end > 0 && !argument.isKnownFalse(history.subList(0, end), device); end--) {
                if (holds(history.subList(0, end), device)) {
                    return false;
                }
            }
            return true;
        }
    }

    record Silent(String tag, int minutes) implements Term {
        @Override
        public String text() {
            return "tagIsNAFor('" + tag + "', " + minutes + "m)";
        }

        @Override
        public Boolean value(List<Moment> history, Device device) {
            return throughout(history, minutes, moment -> moment.value(tag, device) == null);
        }
    }
}
