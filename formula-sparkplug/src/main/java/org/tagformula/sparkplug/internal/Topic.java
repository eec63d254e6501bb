package org.tagformula.sparkplug.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The topic of a message from an edge node.
 *
 * @param node {@code group/node}
 * @param device empty if the message is the node's own
 */
public record Topic(Kind kind, String node, String device) {
    public static final String NAMESPACE = "spBv1.0/";
    private static final int LONGEST_ID = 256;

    public enum Kind {
        BIRTH,
        DATA,
        DEATH
    }

    /** Returns null for a command or a state, which hosts send. Throws if it is no topic of Sparkplug's. */
    static @Nullable Topic parse(String topic) {
        String[] parts = topic.split("/", 6);
        if (topic.startsWith(NAMESPACE) && Arrays.stream(parts).allMatch(Topic::isId)) {
            if (parts.length == 3 && parts[1].equals("STATE")) {
                return null;
            }
            if (parts.length == 4 || parts.length == 5) {
                boolean ofDevice = parts.length == 5;
                String letter = ofDevice ? "D" : "N";
                if (parts[2].equals(letter + "CMD")) {
                    return null;
                }
                for (Kind kind : Kind.values()) {
                    if (parts[2].equals(letter + kind)) {
                        return new Topic(kind, parts[1] + "/" + parts[3], ofDevice ? parts[4] : "");
                    }
                }
            }
        }
        throw new IllegalArgumentException(
                "expected a topic such as spBv1.0/group/NDATA/node or spBv1.0/group/DDATA/node/device");
    }

    public static boolean isId(String id) {
        return !id.isEmpty() && id.length() <= LONGEST_ID && id.chars().noneMatch(c -> "/+#\0".indexOf(c) >= 0);
    }

    static String commandsOf(String node) {
        return NAMESPACE + node.replace("/", "/NCMD/");
    }

    /** Returns how its tags begin: {@code group/node} or {@code group/node/device}. */
    String sender() {
        return device.isEmpty() ? node : node + "/" + device;
    }
}
