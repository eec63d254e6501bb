package org.tagformula.reliability;

import java.io.IOException;

/** Jazzer's entry point. The system property {@code fuzz.target} chooses the target. */
public final class Fuzzer {
    private static final FuzzTarget TARGET = FuzzTarget.valueOf(System.getProperty("fuzz.target"));

    private Fuzzer() {}

    /** Loads the classes first, which would otherwise count as one input's time. */
    public static void fuzzerInitialize() throws IOException {
        TARGET.accept(TARGET.seeds().get(0));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        TARGET.accept(input);
    }
}
