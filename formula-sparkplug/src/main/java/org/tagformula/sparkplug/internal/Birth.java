package org.tagformula.sparkplug.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The metrics of a node or a device: those of its birth, and those that have come by name since. */
final class Birth {
    /** The constants' names are saved. */
    enum State {
        ALIVE,
        /** Its node has been born again. It keeps its values for a moment, since a null would restart every hold. */
        AWAITED,
        DEAD
    }

    /**
     * @param alias the path of its template and its alias, or empty
     * @param tagged whether a tag of this name has been given a reading
     */
    private record Definition(DataType type, String alias, boolean tagged) {}

    static final long NEVER = Long.MAX_VALUE;
    /** How the tag ends that says whether a sender is online. No metric may have it. */
    static final String ONLINE = "/$online";

    private static final String AMBIGUOUS = "";

    /** {@code group/node} or {@code group/node/device}. */
    final String sender;

    private final Room room;
    private final NavigableMap<String, Definition> metrics = new TreeMap<>();
    private final Map<String, String> namesByAlias = new HashMap<>();
    private State state = State.ALIVE;
    private @Nullable Doubt doubt = Doubt.NO_BIRTH;
    private long due = NEVER;
    private boolean unsaved = true;
    /** Not saved, as it does no harm to say so again. */
    private boolean saidOnline;

    Birth(String sender, Room room) {
        this.sender = sender;
        this.room = room;
    }

    /** Forgets its metrics, and returns a null for each of their tags. A death also returns that it is offline. */
    Map<String, @Nullable Object> reset(State next, @Nullable Doubt nextDoubt) {
        Map<String, @Nullable Object> values = next == State.DEAD ? offline() : nullsOf(metrics);
        room.giveBack(metrics.size());
        metrics.clear();
        namesByAlias.clear();
        state = next;
        due = NEVER;
        doubt = nextDoubt;
        unsaved = true;
        return values;
    }

    /** Returns the reading that it is online. */
    Map<String, @Nullable Object> online() {
        saidOnline = true;
        return Map.of(sender + ONLINE, true);
    }

    /** Returns the reading that it is offline, and a null for each metric's tag. */
    Map<String, @Nullable Object> offline() {
        saidOnline = false;
        Map<String, @Nullable Object> values = nullsOf(metrics);
        values.put(sender + ONLINE, false);
        return values;
    }

    boolean saidOnline() {
        return saidOnline;
    }

    /** An earlier deadline stands, so that births in quick succession cannot keep its values for ever. */
    void await(long deadline) {
        unsaved |= state != State.AWAITED;
        state = State.AWAITED;
        due = Math.min(due, deadline);
    }

    long due() {
        return due;
    }

    State state() {
        return state;
    }

    @Nullable
    Doubt doubt() {
        return doubt;
    }

    /** The first doubt stays, as later ones tend to follow from it. */
    void doubt(Doubt reason) {
        if (doubt == null) {
            doubt = reason;
            unsaved = true;
        }
    }

    boolean isEmpty() {
        return metrics.isEmpty();
    }

    /** Adds a metric unless it is known, and returns false if there is no room for it. */
    boolean define(String name, DataType type, String parent, @Nullable Long alias) {
        if (metrics.containsKey(name)) {
            return true;
        }
        if (room.isFull()) {
            return false;
        }
        add(name, new Definition(type, alias == null ? "" : parent + alias, false));
        return true;
    }

    private void add(String name, Definition definition) {
        room.take(1);
        metrics.put(name, definition);
        if (!definition.alias.isEmpty()) {
            namesByAlias.merge(definition.alias, name, (first, second) -> AMBIGUOUS);
        }
        unsaved = true;
    }

    @Nullable
    String nameOf(String parent, @Nullable Long alias) {
        String name = alias == null ? AMBIGUOUS : namesByAlias.getOrDefault(parent + alias, AMBIGUOUS);
        return name.equals(AMBIGUOUS) ? null : name;
    }

    DataType typeOf(String name) {
        Definition definition = metrics.get(name);
        return definition == null ? DataType.UNKNOWN : definition.type;
    }

    /** Returns a defined metric's tag, which a death will make null from now on. */
    String tag(String name) {
        Definition definition = metrics.get(name);
        if (definition != null && !definition.tagged) {
            metrics.put(name, new Definition(definition.type, definition.alias, true));
            unsaved = true;
        }
        return sender + "/" + name;
    }

    /** Returns a null for each element of an array, or each member of a template. */
    Map<String, @Nullable Object> nullsBeneath(String name) {
        return nullsOf(metrics.subMap(name + '/', name + (char) ('/' + 1)));
    }

    private Map<String, @Nullable Object> nullsOf(Map<String, Definition> some) {
        Map<String, @Nullable Object> nulls = new HashMap<>();
        some.forEach((name, definition) -> {
            if (definition.tagged) {
                nulls.put(sender + "/" + name, null);
            }
        });
        return nulls;
    }

    /** Returns its note if that has changed since the last call: a line for itself, and one for each metric. */
    @Nullable
    String takeUnsaved() {
        if (!unsaved) {
            return null;
        }
        unsaved = false;
        StringBuilder note = new StringBuilder(state + " " + (doubt == null ? "-" : doubt));
        metrics.forEach((name, it) -> note.append('\n')
                .append(String.join(
                        " ",
                        URLEncoder.encode(name, UTF_8),
                        URLEncoder.encode(it.alias, UTF_8),
                        String.valueOf(it.type.code),
                        it.tagged ? "1" : "0")));
        return note.toString();
    }

    void restore(String note) {
        String[] lines = note.split("\n", -1);
        String[] head = lines[0].split(" ", -1);
        state = State.valueOf(head[0]);
        doubt = head[1].equals("-") ? null : Doubt.valueOf(head[1]);
        for (int i = 1; i < lines.length; i++) {
            String[] words = lines[i].split(" ", -1);
            DataType type = DataType.of(Integer.parseInt(words[2]));
            add(
                    URLDecoder.decode(words[0], UTF_8),
                    new Definition(type, URLDecoder.decode(words[1], UTF_8), words[3].equals("1")));
        }
        unsaved = false;
    }
}
