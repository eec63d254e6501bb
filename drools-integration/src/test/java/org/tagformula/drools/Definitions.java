package org.tagformula.drools;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Makes random formulae, each with what the language's definitions say that it comes to at every tick. */
record Definitions(Random random, long tickMillis) {
    static final int TICKS = 100;
    /** All but the last hold only numbers. */
    static final List<String> TAGS = List.of("a", "b", "aged", "mixed");

    private static final List<String> ZONES =
            List.of("Europe/Berlin", "Australia/Lord_Howe", "America/Sao_Paulo", "Pacific/Apia", "UTC", "-03:30");

    /** The time of the first tick, and each tag's value at every tick. */
    record History(long start, Map<String, List<Object>> tags) {}

    record Expression(String text, Function<History, List<Object>> values) {}

    /** What is known at one tick: an argument's values so far, and where among them the window begins. */
    private record Past(List<Object> values, int beginning) {
        List<Object> window() {
            return values.subList(Math.max(0, beginning), values.size());
        }

        boolean isWhole() {
            return beginning >= 0;
        }

        boolean isAlways(Object value) {
            return isWhole() && window().stream().allMatch(each -> Objects.equals(each, value));
        }

        /** Null stretches are skipped, and with no known value the result is null. */
        Object ofKnown(ToDoubleFunction<DoubleSummaryStatistics> result) {
            DoubleSummaryStatistics known = window().stream()
                    .filter(Objects::nonNull)
                    .mapToDouble(value -> value instanceof Double number ? number : value.equals(true) ? 1 : 0)
                    .summaryStatistics();
            return known.getCount() == 0 ? null : result.applyAsDouble(known);
        }

        /** Adds up each move from the last known value, which counts from its instant until one interval later. */
        Object ofMoves(ToDoubleBiFunction<Object, Object> amount) {
            double sum = 0;
            Object last = null;
            for (int tick = 0; tick < values.size(); tick++) {
                if (values.get(tick) != null) {
                    sum += last != null && tick > beginning ? amount.applyAsDouble(last, values.get(tick)) : 0;
                    last = values.get(tick);
                }
            }
            double total = sum;
            return ofKnown(known -> total);
        }
    }

    /** Returns so many different formulae. */
    List<Expression> formulae(int count) {
        Map<String, Expression> formulae = new LinkedHashMap<>();
        while (formulae.size() < count) {
            Expression formula = any(1 + random.nextInt(4));
            formulae.put(formula.text(), formula);
        }
        return List.copyOf(formulae.values());
    }

    private Expression any(int depth) {
        return switch (random.nextInt(7)) {
            case 0 -> depth == 0 ? tag("mixed") : ago(any(depth - 1));
            case 1 -> depth == 0 ? tag("mixed") : ago(tag("mixed"));
            case 2, 3 -> truth(depth);
            default -> number(depth);
        };
    }

    private Expression number(int depth) {
        int inner = depth - 1;
        return switch (depth == 0 ? 0 : random.nextInt(15)) {
            case 0 -> tag(TAGS.get(random.nextInt(TAGS.size() - 1)));
            case 1 ->
                join(
                        "(%s + %s)",
                        number(inner),
                        number(inner),
                        (x, y) -> x == null || y == null ? null : (Double) x + (Double) y);
            case 2 -> join("(%s ?? %s)", number(inner), constant(random.nextInt(5)), (x, y) -> x == null ? y : x);
            case 3 -> call("maxChange", number(inner), past -> past.ofKnown(known -> known.getMax() - known.getMin()));
            case 4 -> call("minOver", number(inner), past -> past.ofKnown(DoubleSummaryStatistics::getMin));
            case 5 -> call("maxOver", number(inner), past -> past.ofKnown(DoubleSummaryStatistics::getMax));
            case 6 -> ago(number(inner));
            case 7 ->
                call("countStarts", truth(inner), past -> past.ofMoves((x, y) -> !(Boolean) x && (Boolean) y ? 1 : 0));
            case 8 -> call("countChanges", any(inner), past -> past.ofMoves((x, y) -> x.equals(y) ? 0 : 1));
            case 9 ->
                call("increase", whole(inner), past -> past.ofMoves((x, y) -> Math.max(0, (Double) y - (Double) x)));
            case 10, 11 ->
                stepped(
                        "average",
                        whole(inner),
                        past -> past.isWhole() ? past.ofKnown(DoubleSummaryStatistics::getAverage) : null);
            case 12 -> stepped("integral", whole(inner), this::timesSeconds);
            case 13 -> stepped("timeTrue", truth(inner), this::timesSeconds);
            default ->
                calendar("dayOfWeek(", shown -> (double) shown.getDayOfWeek().getValue());
        };
    }

    private Object timesSeconds(Past past) {
        return past.ofKnown(known -> known.getSum() * (double) tickMillis / 1_000);
    }

    /** Sums of small whole numbers are the same in any order, so that results can be compared to the bit. */
    private Expression whole(int depth) {
        Expression number = number(depth);
        return !number.text().matches(".*(average|integral|timeTrue).*")
                ? number
                : join(
                        "(round(%s * 1000) %% %s)",
                        number, constant(7), (x, y) -> x == null ? null : Math.round((Double) x * 1000) % (Double) y);
    }

    private Expression truth(int depth) {
        String tag = TAGS.get(random.nextInt(TAGS.size()));
        Boolean decisive = random.nextBoolean();
        return switch (random.nextInt(depth == 0 ? 5 : 10)) {
            case 0 ->
                call("tagIsNAFor", new Expression("'" + tag + "'", tag(tag).values()), past -> past.isAlways(null));
            case 1 -> timeIsBetween();
            case 2, 3, 4 ->
                join(
                        "(%s >= %s)",
                        number(depth), number(0), (x, y) -> x == null || y == null ? null : (Double) x >= (Double) y);
            case 5 ->
                join(
                        decisive ? "(%s || %s)" : "(%s && %s)",
                        truth(depth - 1),
                        truth(depth - 1),
                        (x, y) -> decisive.equals(x) || decisive.equals(y) ? decisive : x == null ? null : y);
            case 6 -> ago(truth(depth - 1));
            default -> call("conditionHoldsFor", truth(depth - 1), past -> past.isAlways(true));
        };
    }

    /** One end is in the small hours, when clocks are changed. */
    private Expression timeIsBetween() {
        LocalTime early = LocalTime.of(23, 0).plusMinutes(10L * random.nextInt(27));
        LocalTime other = early.plusMinutes(10L + 10L * random.nextInt(random.nextBoolean() ? 6 : 143));
        LocalTime from = random.nextBoolean() ? early : other;
        LocalTime to = from.equals(early) ? other : early;
        return calendar("timeIsBetween('" + from + "', '" + to + "', ", shown -> {
            boolean begun = !shown.toLocalTime().isBefore(from);
            boolean ended = !shown.toLocalTime().isBefore(to);
            return from.isBefore(to) ? begun && !ended : begun || !ended;
        });
    }

    private Expression calendar(String opening, Function<ZonedDateTime, Object> definition) {
        String zone = ZONES.get(random.nextInt(ZONES.size()));
        return new Expression(
                opening + "'" + zone + "')",
                history -> each(tick -> definition.apply(Instant.ofEpochMilli(history.start() + tick * tickMillis)
                        .atZone(ZoneId.of(zone)))));
    }

    private Expression ago(Expression argument) {
        return call("valueAgo", argument, past -> past.isWhole() ? past.window().get(0) : null);
    }

    private Expression call(String function, Expression argument, Function<Past, Object> definition) {
        int length = random.nextInt(7);
        return new Expression("%s(%s, %dms)".formatted(function, argument.text(), length * tickMillis), history -> {
            List<Object> values = argument.values().apply(history);
            return each(tick -> definition.apply(new Past(values.subList(0, tick + 1), tick - length)));
        });
    }

    /** Takes the window that ends at the last multiple of the step since 1970, and leaves out that instant. */
    private Expression stepped(String function, Expression argument, Function<Past, Object> definition) {
        int givenStep = 1 + random.nextInt(4);
        int length = random.nextInt(8) == 0 ? 60 + random.nextInt(2) * givenStep : givenStep * (1 + random.nextInt(5));
        long interval = length * tickMillis;
        int defaultSteps = IntStream.rangeClosed(1, 60)
                .filter(steps -> interval % steps == 0)
                .max()
                .orElseThrow();
        boolean byDefault = interval / defaultSteps % tickMillis == 0 && (length >= 60 || random.nextInt(4) == 0);
        long step = byDefault ? interval / defaultSteps : givenStep * tickMillis;
        String text =
                "%s(%s, %dms%s)".formatted(function, argument.text(), interval, byDefault ? "" : ", " + step + "ms");
        return new Expression(text, history -> {
            List<Object> values = argument.values().apply(history);
            return each(tick -> {
                int end = tick - (int) ((history.start() + tick * tickMillis) % step / tickMillis);
                return end <= 0 ? null : definition.apply(new Past(values.subList(0, end), end - length));
            });
        });
    }

    private static Expression tag(String name) {
        return new Expression(
                "tagValue('" + name + "')", history -> history.tags().get(name));
    }

    private static Expression constant(double value) {
        return new Expression(String.valueOf(value), history -> each(tick -> value));
    }

    private static Expression join(
            String format, Expression left, Expression right, BiFunction<Object, Object, Object> operator) {
        return new Expression(format.formatted(left.text(), right.text()), history -> {
            List<Object> x = left.values().apply(history);
            List<Object> y = right.values().apply(history);
            return each(tick -> operator.apply(x.get(tick), y.get(tick)));
        });
    }

    static List<Object> each(IntFunction<Object> atTick) {
        return IntStream.range(0, TICKS).mapToObj(atTick).toList();
    }
}
