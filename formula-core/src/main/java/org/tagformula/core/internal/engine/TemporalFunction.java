package org.tagformula.core.internal.engine;

import static org.tagformula.core.internal.program.Literals.ANY_INTERVAL;
import static org.tagformula.core.internal.program.Literals.SPAN;
import static org.tagformula.core.internal.program.Literals.STEPS;
import static org.tagformula.core.internal.program.Literals.UP_TO_A_DAY;
import static org.tagformula.core.internal.program.Literals.UP_TO_A_MONTH;
import static org.tagformula.core.internal.program.Literals.ZONE;
import static org.tagformula.core.internal.program.Signature.Argument.ANY;
import static org.tagformula.core.internal.program.Signature.Argument.BOOLEAN;
import static org.tagformula.core.internal.program.Signature.Argument.NONE;
import static org.tagformula.core.internal.program.Signature.Argument.NUMBER;
import static org.tagformula.core.internal.program.Signature.Argument.TAG;
import static org.tagformula.core.internal.program.Signature.StartUp.HIGH;
import static org.tagformula.core.internal.program.Signature.StartUp.LOW;
import static org.tagformula.core.internal.program.Signature.StartUp.NO_MATTER;
import static org.tagformula.core.internal.program.Signature.StartUp.WAITS;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.tagformula.core.internal.program.Literals;
import org.tagformula.core.internal.program.Signature;
import org.tagformula.core.internal.program.Types;

/** The table of the functions whose result depends on time: each one's {@link Signature}, and the class that runs it. */
public enum TemporalFunction {
    CONDITION_HOLDS_FOR("conditionHoldsFor", BOOLEAN, UP_TO_A_DAY, Types.BOOLEAN, WAITS, Hold::new),
    TAG_IS_NA_FOR("tagIsNAFor", TAG, ANY_INTERVAL, Types.BOOLEAN, NO_MATTER, Hold::new),
    MAX_CHANGE("maxChange", NUMBER, UP_TO_A_DAY, Types.NUMBER, LOW, Window::new),
    MIN_OVER("minOver", NUMBER, UP_TO_A_MONTH, Types.NUMBER, HIGH, Extreme::ofLowest),
    MAX_OVER("maxOver", NUMBER, UP_TO_A_MONTH, Types.NUMBER, LOW, Extreme::ofHighest),
    VALUE_AGO("valueAgo", ANY, UP_TO_A_MONTH, Types.ANY, WAITS, Delay::new),
    COUNT_STARTS("countStarts", BOOLEAN, UP_TO_A_MONTH, Types.NUMBER, LOW, Tally::ofRises),
    COUNT_CHANGES("countChanges", ANY, UP_TO_A_MONTH, Types.NUMBER, LOW, Tally::ofChanges),
    INCREASE("increase", NUMBER, UP_TO_A_MONTH, Types.NUMBER, LOW, Tally::ofRises),
    AVERAGE("average", NUMBER, STEPS, Types.NUMBER, WAITS, TimeSum::ofMean),
    INTEGRAL("integral", NUMBER, STEPS, Types.NUMBER, LOW, TimeSum::ofTotal),
    TIME_TRUE("timeTrue", BOOLEAN, STEPS, Types.NUMBER, LOW, TimeSum::ofTotal),
    TIME_IS_BETWEEN("timeIsBetween", NONE, SPAN, Types.BOOLEAN, NO_MATTER, WallClock.Span::new),
    DAY_OF_WEEK("dayOfWeek", NONE, ZONE, Types.NUMBER, NO_MATTER, WallClock.Weekday::new);

    /** By name, in the table's order. */
    public static final Map<String, Signature> SIGNATURES;

    private static final Map<String, TemporalFunction> BY_NAME = new HashMap<>();

    static {
        Map<String, Signature> signatures = new LinkedHashMap<>();
        for (TemporalFunction function : values()) {
            signatures.put(function.toString(), function.signature);
            BY_NAME.put(function.toString(), function);
        }
        SIGNATURES = Collections.unmodifiableMap(signatures);
    }

    @SuppressWarnings("ImmutableEnumChecker") // Both are immutable, which Error Prone cannot see.
    private final Signature signature;

    @SuppressWarnings("ImmutableEnumChecker")
    final Function<Call.Setup, Call> maker;

    TemporalFunction(
            String name,
            Signature.Argument argument,
            Literals literals,
            int result,
            Signature.StartUp startUp,
            Function<Call.Setup, Call> maker) {
        this.signature = new Signature(name, argument, literals, result, startUp);
        this.maker = maker;
    }

    public static TemporalFunction of(Signature signature) {
        return Objects.requireNonNull(BY_NAME.get(signature.name()));
    }

    /** Returns the name as a formula spells it. */
    @Override
    public String toString() {
        return signature.name();
    }
}
