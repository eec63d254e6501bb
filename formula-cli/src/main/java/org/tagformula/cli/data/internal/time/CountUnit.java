package org.tagformula.cli.data.internal.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a time that is a bare number counts. Between 1973 and 5138 the number's size tells which. */
public enum CountUnit {
    EXCEL("spreadsheet serial days", 0),
    S("epoch seconds", 3),
    MS("epoch milliseconds", 0),
    US("epoch microseconds", -3),
    NS("epoch nanoseconds", -6),
    TICKS(".NET ticks", -4),
    FILETIME("Windows file times", -4);

    private static final long SERIAL_OF_1970 = 25_569;
    private static final long MILLIS_FROM_YEAR_1 = 62_135_596_800_000L;
    private static final long MILLIS_FROM_1601 = 11_644_473_600_000L;
    private static final int DIGITS_FOR_MILLISECONDS = 8;

    public final String words;
    private final int shift;

    CountUnit(String words, int shift) {
        this.words = words;
        this.shift = shift;
    }

    static @Nullable CountUnit named(@Nullable String name) {
        return Arrays.stream(values())
                .filter(unit -> unit.name().equalsIgnoreCase(name))
                .findAny()
                .orElse(null);
    }

    public static @Nullable CountUnit bySize(BigDecimal amount) {
        return switch (amount.precision() - amount.scale()) {
            case 5 -> amount.intValue() >= SERIAL_OF_1970 && amount.intValue() < 73_000 ? EXCEL : null;
            case 9, 10, 11 -> S;
            case 12, 13, 14 -> MS;
            case 15, 16, 17 -> US;
            case 18 -> ofEighteenDigits(amount.doubleValue());
            case 19 -> NS;
            default -> null;
        };
    }

    /** As nanoseconds, this century's ticks would be in 1990 and its file times in 1974. */
    private static CountUnit ofEighteenDigits(double amount) {
        if (amount > 6.3e17 && amount < 6.6e17) {
            return TICKS;
        }
        return amount > 1.25e17 && amount < 1.55e17 ? FILETIME : NS;
    }

    /** Whether it counts on a wall clock, and so needs a zone. */
    public boolean isLocal() {
        return this == EXCEL || this == TICKS;
    }

    /** Returns the milliseconds since 1970. */
    public double millis(BigDecimal amount) {
        if (this == EXCEL) {
            double millis = (amount.doubleValue() - SERIAL_OF_1970) * Stamp.DAY;
            return amount.scale() < DIGITS_FOR_MILLISECONDS ? Math.rint(millis / 1000) * 1000 : Math.rint(millis);
        }
        // Seconds were a float, in which .123 may have become .1229999.
        BigDecimal exact = this == S && amount.scale() > 6 ? amount.setScale(6, RoundingMode.HALF_UP) : amount;
        long origin = this == TICKS ? MILLIS_FROM_YEAR_1 : this == FILETIME ? MILLIS_FROM_1601 : 0;
        return exact.movePointRight(shift).setScale(0, RoundingMode.FLOOR).doubleValue() - origin;
    }
}
