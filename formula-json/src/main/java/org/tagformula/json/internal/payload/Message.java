package org.tagformula.json.internal.payload;

import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.drools.SourceNotes;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.json.PassedOver;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.Readings;
import org.tagformula.json.internal.text.ValueWords;

/** Gathers what one message gives. It lets through nothing for which a session would refuse the other readings. */
final class Message {
    /** A long name above many short ones would make a small payload huge. */
    private static final int MOST_NAME_CHARACTERS = 8 << 20;

    final String topic;
    final DeclaredTypes types;
    final Notes notes;
    final Stamps stamps;

    /** For what would take a note for every tag, which is too much to save. */
    final Notes unsavedNotes;

    private final Limits limits;
    private final Map<@Nullable Instant, Map<String, @Nullable Object>> byTime =
            new TreeMap<>(Comparator.nullsLast(Comparator.<Instant>naturalOrder()));
    private final Map<Reason, PassedOver> passedOver = new EnumMap<>(Reason.class);
    private long nameCharacters;

    Message(String topic, Instant now, DeclaredTypes types, Limits limits, SourceNotes saved, SourceNotes unsaved) {
        this.topic = topic;
        this.types = types;
        this.limits = limits;
        notes = new Notes(topic, saved);
        unsavedNotes = new Notes(topic, unsaved);
        stamps = new Stamps(now, limits, notes, cause -> passOver(Reason.STAMP, cause));
    }

    static boolean isReserved(String tag) {
        return tag.startsWith(TagPattern.HEALTH);
    }

    static String reservation(String tag) {
        return "the tag " + Excerpts.quoted(tag) + " is under " + TagPattern.HEALTH + ", which is the session's own";
    }

    /** Returns whether a name may be a tag, or begin one. */
    boolean admits(String name) {
        nameCharacters += name.length();
        if (nameCharacters > MOST_NAME_CHARACTERS) {
            throw new IllegalArgumentException(
                    "its tags' names have over " + MOST_NAME_CHARACTERS + " characters in all");
        }
        if (!admitsLength(name)) {
            passOver(
                    Reason.LIMIT,
                    "the name " + Excerpts.of(name) + " is over "
                            + LimitChecks.describe(limits, Limit.MAX_TAG_NAME_LENGTH));
            return false;
        }
        if (isReserved(name)) {
            passOver(Reason.RESERVED, reservation(name));
            return false;
        }
        return true;
    }

    boolean admitsLength(String name) {
        return name.length() <= limits.get(Limit.MAX_TAG_NAME_LENGTH);
    }

    void addAll(Readings readings) {
        Instant time = stamps.usable(readings.timestamp());
        readings.data().forEach((tag, value) -> add(new Place(tag, time, false), value));
    }

    /** Adds a reading, and returns whether its tag was admitted. */
    boolean add(Place place, @Nullable Object reading) {
        String tag = place.tag();
        if (!admits(tag)) {
            return false;
        }
        Object value = place.bad() ? null : checked(tag, reading);
        Map<String, @Nullable Object> data = byTime.computeIfAbsent(place.time(), time -> new LinkedHashMap<>());
        if (data.containsKey(tag) && !Objects.equals(data.get(tag), value)) {
            passOver(Reason.SHARED, "the tag " + Excerpts.quoted(tag) + " has two values at once, so the last counts");
        }
        data.put(tag, value);
        return true;
    }

    private @Nullable Object checked(String tag, @Nullable Object reading) {
        Object converted = types.convert(tag, reading);
        if (ValueWords.MISFIT.equals(converted)) {
            passOver(
                    Reason.TYPE,
                    Excerpts.quoted(String.valueOf(reading)) + " is no " + types.of(tag) + ", as the tag "
                            + Excerpts.quoted(tag) + " is declared, so it is null");
            return null;
        }
        try {
            return LimitChecks.reading(limits, tag, converted);
        } catch (IllegalArgumentException e) {
            // The tag's last value no longer holds.
            passOver(Reason.LIMIT, e.getMessage() + ", so it is null");
            return null;
        }
    }

    Set<String> tags() {
        return byTime.values().stream().flatMap(data -> data.keySet().stream()).collect(Collectors.toSet());
    }

    void passOver(Reason reason, String cause) {
        passedOver.merge(
                reason,
                new PassedOver(topic, reason, 1, cause),
                (first, next) -> new PassedOver(topic, reason, first.count() + 1, first.cause()));
    }

    /** Only now does the message have an effect, since it can no longer be refused. */
    List<Readings> finish(Consumer<PassedOver> listener) {
        passedOver.values().forEach(listener);
        notes.save();
        unsavedNotes.save();
        return byTime.entrySet().stream()
                .map(group -> Readings.of(group.getKey(), group.getValue()))
                .toList();
    }
}
