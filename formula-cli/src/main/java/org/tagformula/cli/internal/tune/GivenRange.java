package org.tagformula.cli.internal.tune;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.CommandFailure;

/**
 * The values that {@code --threshold} or {@code --interval} gives: {@code [NOW=]FROM..TO[:STEP]} or {@code [NOW=]A,B,C}.
 *
 * @param now the present value of the setting that it is for, if it says
 * @param open whether the values are only the two ends of a range
 */
public record GivenRange(
        Setting.Kind kind, String text, @Nullable Double now, List<Double> values, boolean open) {
    private static final Pattern RANGE = Pattern.compile("(.+?)\\.\\.([^:]+)(?::(.+))?");

    public static GivenRange ofThreshold(String text) {
        return parse(Setting.Kind.THRESHOLD, text, "40..80, 40..80:5 or 40,50,65");
    }

    public static GivenRange ofInterval(String text) {
        return parse(Setting.Kind.INTERVAL, text, "5m..2h, 5m..1h:5m or 5m,30m,2h");
    }

    private static GivenRange parse(Setting.Kind kind, String text, String examples) {
        int equals = text.indexOf('=');
        String rest = text.substring(equals + 1).replace(" ", "");
        try {
            Double now = equals < 0
                    ? null
                    : finite(kind.parse(text.substring(0, equals).strip()));
            Matcher range = RANGE.matcher(rest);
            if (!range.matches()) {
                List<Double> listed = Stream.of(rest.split(",", -1))
                        .map(value -> finite(kind.parse(value)))
                        .toList();
                return new GivenRange(kind, text, now, listed, false);
            }
            BigDecimal from = kind.parse(range.group(1));
            BigDecimal to = kind.parse(range.group(2));
            List<Double> ends = List.of(finite(from.min(to)), finite(from.max(to)));
            if (range.group(3) == null) {
                return new GivenRange(kind, text, now, ends, true);
            }
            BigDecimal step = kind.parse(range.group(3));
            if (finite(step) <= 0) {
                throw new IllegalArgumentException("no step");
            }
            List<Double> stepped = Stream.iterate(from.min(to), value -> value.compareTo(from.max(to)) <= 0, step::add)
                    .limit(Grid.MOST_CANDIDATES + 1L)
                    .map(BigDecimal::doubleValue)
                    .toList();
            return new GivenRange(kind, text, now, stepped, false);
        } catch (IllegalArgumentException e) {
            throw problem(kind, text, "write values such as " + examples);
        }
    }

    private static double finite(BigDecimal number) {
        if (!Double.isFinite(number.doubleValue())) {
            throw new IllegalArgumentException("too large");
        }
        return number.doubleValue();
    }

    boolean isFor(Setting setting) {
        return setting.kind() == kind && (now == null || now == setting.present());
    }

    /** Requires that it is clear which setting it is for. */
    void check(List<Setting> settings) {
        List<String> present = settings.stream()
                .filter(setting -> setting.kind() == kind)
                .map(setting -> kind.spell(setting.present()))
                .distinct()
                .toList();
        if (present.isEmpty()) {
            throw problem(kind, text, "the formula has no " + kind.label());
        }
        if (settings.stream().noneMatch(this::isFor) || (now == null && present.size() > 1)) {
            throw problem(
                    kind,
                    text,
                    "name the " + kind.label() + " by its present value, " + String.join(" or ", present) + ", as in --"
                            + kind.label() + " " + present.get(0) + "=" + text.substring(text.indexOf('=') + 1));
        }
    }

    private static CommandFailure problem(Setting.Kind kind, String text, String problem) {
        return new CommandFailure(CommandFailure.UNUSABLE, "--" + kind.label() + " " + text + ": " + problem);
    }
}
