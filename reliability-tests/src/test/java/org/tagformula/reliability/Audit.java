package org.tagformula.reliability;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/** Holds what a {@link Victim} was told, over all of its lives, against the counts that it ended with. */
final class Audit {
    final List<String> violations = new ArrayList<>();
    long deliveries;
    long repeats;

    /** For each reader, condition and device: the id of each transition, in the order in which they were first told. */
    private final Map<String, Map<String, String>> streams = new HashMap<>();

    Audit(Path record) throws IOException {
        for (String line : Files.readAllLines(record)) {
            String[] words = line.split(" ");
            switch (words[0]) {
                case "fault" -> violations.add(line);
                case "count" -> checkDevice(words[1], Long.parseLong(words[2]));
                default -> told(stream(words[0], words[1], words[2]), words[3] + " " + words[4], words[5]);
            }
        }
    }

    private Map<String, String> stream(String reader, String condition, String device) {
        return streams.computeIfAbsent(reader + " " + condition + " " + device, key -> new LinkedHashMap<>());
    }

    private void told(Map<String, String> stream, String transition, String id) {
        String first = stream.putIfAbsent(transition, id);
        deliveries++;
        repeats += first == null ? 0 : 1;
        if (first != null && !first.equals(id)) {
            violations.add("repeated with another id: " + transition + " as " + first + " and " + id);
        }
    }

    private void checkDevice(String device, long count) {
        // A clear has the message of its raise.
        List<String> expected = LongStream.rangeClosed(1, count)
                .mapToObj(n -> n % 2 == 1 ? "RAISED " + n : "CLEARED " + (n - 1))
                .toList();
        for (String reader : List.of("listener", "pager")) {
            Map<String, String> odd = stream(reader, "odd", device);
            if (!List.copyOf(odd.keySet()).equals(expected)) {
                violations.add("lost or out of order: " + reader + " has " + odd.size() + " of device " + device + "'s "
                        + count);
            }
            if (Set.copyOf(odd.values()).size() != odd.size()) {
                violations.add("two of device " + device + "'s events share an id");
            }
            List<String> held = List.copyOf(stream(reader, "held", device).keySet());
            for (int i = 0; i < held.size(); i++) {
                String wanted = i % 2 == 0
                        ? held.get(i).replace("CLEARED", "RAISED")
                        : held.get(i - 1).replace("RAISED", "CLEARED");
                if (!held.get(i).equals(wanted)) {
                    violations.add("lost or out of order: " + reader + " has the unpaired hold " + held.get(i));
                    break;
                }
            }
        }
    }
}
