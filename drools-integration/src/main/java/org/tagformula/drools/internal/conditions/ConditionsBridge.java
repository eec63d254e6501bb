package org.tagformula.drools.internal.conditions;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tagformula.drools.Conditions;

/** Lets a test file's inline conditions keep their places, without putting {@link Definitions} in the public API. */
public final class ConditionsBridge {
    private static volatile @Nullable Function<Definitions, Conditions> constructor;

    private ConditionsBridge() {}

    /** Called by {@link Conditions} as it is initialised. */
    public static void register(Function<Definitions, Conditions> maker) {
        constructor = maker;
    }

    public static Conditions of(Definitions definitions) {
        Conditions.Builder builder = Conditions.builder();
        return builder.addAll(Objects.requireNonNull(constructor).apply(definitions))
                .build();
    }
}
