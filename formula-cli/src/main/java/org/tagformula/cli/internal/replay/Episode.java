package org.tagformula.cli.internal.replay;

import java.util.Map;

/**
 * The time for which one device was raised, or a lone formula true. A firing is an episode of no length.
 *
 * @param first what began it
 * @param open whether it lasted to the replay's end
 */
public record Episode(Happening first, long to, boolean open) {
    public Subject subject() {
        return first.subject();
    }

    public Map<String, String> device() {
        return first.device();
    }

    public long from() {
        return first.time().toEpochMilli();
    }
}
