package org.tagformula.json.internal.payload;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.json.PassedOver.Reason;

/** Who last wrote each tag whose name does not show that. Two writers of one tag clear each other's alarms. */
final class TagWriters {
    private static final int MOST_TAGS = 100_000;

    private final Cache<String, String> latest =
            Caffeine.newBuilder().maximumSize(MOST_TAGS).executor(Runnable::run).build();

    void note(String tag, String writer, Message message) {
        String before = message.admitsLength(tag) ? latest.asMap().put(tag, writer) : null;
        if (before != null && !before.equals(writer)) {
            message.passOver(
                    Reason.SHARED,
                    "the tag " + Excerpts.quoted(tag) + " is written by both " + Excerpts.of(before) + " and "
                            + Excerpts.of(writer) + "; tell them apart with a source");
        }
    }
}
