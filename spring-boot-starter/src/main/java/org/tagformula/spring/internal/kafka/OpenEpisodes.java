package org.tagformula.spring.internal.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.tagformula.drools.NotificationEvent;

/**
 * One partition's episodes whose raise a channel has had and whose clear it has not. Each is known by the offset of the last
 * event given, and those offsets are committed with the group's own, so that the partition's next owner can read them back.
 */
final class OpenEpisodes {
    private static final String START = "open";
    private static final String MORE = "+";

    /** Under a broker's default {@code offset.metadata.max.bytes}, 4,096. */
    private static final int MOST_CHARACTERS = 4_000;

    /**
     * What a commit says.
     *
     * @param more whether there were further ones after the last offset, which did not fit
     */
    record Committed(NavigableSet<Long> offsets, boolean more) {
        /** Another's metadata, such as that of a tool which has reset the offsets, lists none. */
        static Committed parse(String metadata) {
            NavigableSet<Long> offsets = new TreeSet<>();
            String[] words = metadata.split(" ", -1);
            long offset = 0;
            for (int i = 1; words[0].equals(START) && i < words.length && words[i].matches("[0-9a-z]{1,12}"); i++) {
                offset += Long.parseLong(words[i], Character.MAX_RADIX);
                offsets.add(offset);
            }
            return new Committed(offsets, !offsets.isEmpty() && metadata.endsWith(MORE));
        }
    }

    private final Map<String, Long> offsetsByEpisode = new HashMap<>();
    private final NavigableSet<Long> offsets = new TreeSet<>();

    boolean has(String episode) {
        return offsetsByEpisode.containsKey(episode);
    }

    void given(NotificationEvent event, long offset) {
        Optional.ofNullable(offsetsByEpisode.remove(event.notificationId())).ifPresent(offsets::remove);
        if (event.isRaised()) {
            offsetsByEpisode.put(event.notificationId(), offset);
            offsets.add(offset);
        }
    }

    /** Returns a commit's metadata, as docs/state-format.md gives it. */
    String metadata() {
        StringBuilder text = new StringBuilder(START);
        long last = 0;
        for (long offset : offsets) {
            if (text.length() > MOST_CHARACTERS) {
                return text + " " + MORE;
            }
            text.append(' ').append(Long.toString(offset - last, Character.MAX_RADIX));
            last = offset;
        }
        return text.toString();
    }
}
