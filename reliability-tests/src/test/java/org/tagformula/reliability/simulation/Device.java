package org.tagformula.reliability.simulation;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The simulated plant's devices. A site is a group of lines, and the plant is the device of a formula with no placeholder. */
enum Device {
    PLANT("", Map.of()),
    P1("P1/", Map.of("pump", "P1")),
    P2("P2/", Map.of("pump", "P2")),
    P3("P3/", Map.of("pump", "P3")),
    N("N/", Map.of("site", "N")),
    N_A("N/A/", Map.of("site", "N", "line", "A")),
    N_B("N/B/", Map.of("site", "N", "line", "B")),
    S("S/", Map.of("site", "S")),
    S_A("S/A/", Map.of("site", "S", "line", "A"));

    static final String TEMPERATURE = "{pump}/t";
    static final String FLOW = "{pump}/flow";
    static final String PRESSURE = "{site}/{line}/p";
    static final String LIMIT = "{site}/limit";
    static final String SMOKE = "smoke";
    static final int FLOW_MAX_AGE = 4;

    static final List<Device> PUMPS = List.of(P1, P2, P3);
    static final List<Device> LINES = List.of(N_A, N_B, S_A);
    static final List<String> TAGS = Stream.of(TEMPERATURE, FLOW, PRESSURE, LIMIT, SMOKE)
            .flatMap(pattern -> fitting(pattern).stream().map(device -> device.fill(pattern)))
            .toList();

    private static final Map<Map<String, String>, Device> BY_PLACEHOLDERS =
            Stream.of(values()).collect(Collectors.toMap(device -> device.placeholders, device -> device));

    final String folder;
    final Map<String, String> placeholders;

    /** Spelling the names out anew took much of the model's time. */
    private final Map<String, String> tags = new ConcurrentHashMap<>();

    Device(String folder, Map<String, String> placeholders) {
        this.folder = folder;
        this.placeholders = placeholders;
    }

    static Device of(Map<String, String> placeholders) {
        return BY_PLACEHOLDERS.get(placeholders);
    }

    static List<Device> fitting(String pattern) {
        return switch (pattern) {
            case TEMPERATURE, FLOW -> PUMPS;
            case PRESSURE -> LINES;
            case LIMIT -> List.of(N, S);
            default -> List.of(PLANT);
        };
    }

    String fill(String pattern) {
        return tags.computeIfAbsent(pattern, this::spell);
    }

    private String spell(String pattern) {
        return pattern.equals(LIMIT)
                ? placeholders.get("site") + "/limit"
                : folder + pattern.substring(pattern.lastIndexOf('/') + 1);
    }

    boolean includes(Device other) {
        return other.folder.startsWith(folder);
    }
}
