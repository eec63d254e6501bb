package org.tagformula.sparkplug.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.sparkplug.internal.Birth.State;

/** An edge node and its devices: what births, data and deaths do to their tags. */
final class Node {
    /** How long values stand while a birth that should confirm them does not come. */
    private static final long PATIENCE = 30_000;

    /** {@code group/node}. */
    final String name;

    private final Room room;
    private final Sequence sequence;
    private final Rebirths rebirths;
    private final Stamps stamps = new Stamps();
    private final Birth own;
    private final Map<String, Birth> devices = new LinkedHashMap<>();
    /** The births to save, and as null those to erase, by sender. */
    private final Map<String, @Nullable Birth> touched = new LinkedHashMap<>();

    private long bdSeq = Payload.NONE;
    /** Whether the host has been away since the birth. The next number does not rule out a new one, as numbers restart. */
    private boolean interruptedSinceBirth;
    /** When to look next for devices that have not followed its birth. */
    private long devicesDue;

    /** When it counts as dead, unless it has been heard on the present connection. */
    private long answerDue = Birth.NEVER;

    Node(String name, Settings settings, Room metricRoom, Room waitingRoom) {
        this.name = name;
        room = metricRoom;
        sequence = new Sequence(settings.reorderTimeout(), waitingRoom);
        rebirths = new Rebirths(name, settings);
        own = touch(new Birth(name, room));
    }

    void receive(Message message, Step step) {
        Topic topic = message.topic();
        if (!topic.device().isEmpty() || topic.kind() == Topic.Kind.DATA) {
            if (own.state() == State.DEAD && sequence.interrupted) {
                // After a missed birth, a number can follow the last one by chance.
                sequence.last = Payload.NONE;
            }
            sequence.add(message, step);
        } else if (topic.kind() == Topic.Kind.BIRTH) {
            born(message.payload(), step);
        } else {
            died(message.payload(), step);
        }
        tick(step);
    }

    /** Takes note that a message may have been missed. */
    void interrupt() {
        sequence.interrupted = true;
        interruptedSinceBirth = true;
        rebirths.want();
    }

    void connected(Step step) {
        // Requests that went unanswered may never have left.
        rebirths.stop();
        interrupt();
        answerDue = rebirths.answerDue(step, PATIENCE);
        rebirths.askIfDue(step);
    }

    /** Does what is due, and returns whether there is something to save. */
    boolean tick(Step step) {
        sequence.release(step, message -> apply(message, step));
        if (step.backlog) {
            return !touched.isEmpty();
        }
        if (sequence.hasGap && own.state() == State.ALIVE) {
            rebirths.want();
        }
        rebirths.askIfDue(step);
        if (step.now >= devicesDue) {
            giveUpOnDevices(step);
        }
        if (step.now >= answerDue) {
            presumeDead(step);
        }
        return !touched.isEmpty();
    }

    private void giveUpOnDevices(Step step) {
        devices.values().stream()
                .filter(it -> it.state() == State.AWAITED)
                .forEach(it -> it.await(step.now + PATIENCE));
        stamps.event(step.now, forgetDevices(it -> it.due() <= step.now), step);
        devicesDue = devices.values().stream().mapToLong(Birth::due).min().orElse(Birth.NEVER);
    }

    /** Its death may have been missed. Its aliases stay, in case it is only deaf to requests. */
    private void presumeDead(Step step) {
        answerDue = Birth.NEVER;
        if (own.state() == State.DEAD) {
            rebirths.stop();
            return;
        }
        sequence.hasGap = true;
        touch(own);
        Map<String, @Nullable Object> values = new HashMap<>();
        births().forEach(birth -> values.putAll(birth.offline()));
        stamps.event(step.now, values, step);
    }

    private void born(Payload payload, Step step) {
        List<Message> followers = sequence.takeFollowers(payload);
        sequence.releaseAll(step, message -> apply(message, step));
        sequence.restart(payload);
        rebirths.stop();
        answerDue = Birth.NEVER;
        bdSeq = payload.bdSeq();
        interruptedSinceBirth = false;
        forgetDevices(it -> it.state() == State.DEAD);
        devices.values().forEach(device -> touch(device).await(Birth.NEVER));
        devicesDue = 0;
        define(own, payload, step);
        followers.forEach(message -> sequence.add(message, step));
    }

    private void died(Payload payload, Step step) {
        boolean ofAnotherConnection =
                payload.bdSeq() != bdSeq && payload.bdSeq() != Payload.NONE && bdSeq != Payload.NONE;
        // The will of an earlier connection can come late. But a missed birth can have any number, even a lower one.
        if (ofAnotherConnection && !mayHaveMissedBirth()) {
            step.passOver(name, "its death has the bdSeq " + payload.bdSeq() + ", and its birth " + bdSeq);
            return;
        }
        sequence.releaseAll(step, message -> apply(message, step));
        sequence.hasGap = false;
        // A broker keeps a death for an absent host, but not the birth that may have followed it.
        if (!sequence.interrupted) {
            rebirths.stop();
        }
        // If it was a late will after all, the node's next message revives it.
        sequence.interrupted |= ofAnotherConnection;
        bdSeq = Payload.NONE;
        Map<String, @Nullable Object> values = touch(own).reset(State.DEAD, null);
        values.putAll(forgetDevices(any -> true));
        // A will's time is that of the connection's start.
        stamps.event(Payload.NONE, values, step);
    }

    private boolean mayHaveMissedBirth() {
        return interruptedSinceBirth || sequence.hasGap || !sequence.isEmpty();
    }

    /** Applies data, or a device's birth or death, whose turn has come. */
    private void apply(Message message, Step step) {
        Topic topic = message.topic();
        answerDue = Birth.NEVER;
        if (!revive(own, sequence.interrupted, step)) {
            return;
        }
        Birth birth = topic.device().isEmpty() ? touch(own) : device(topic.sender(), step);
        if (birth == null) {
            sayOnline(own, message.payload(), step);
            return;
        }
        switch (topic.kind()) {
            case BIRTH -> define(birth, message.payload(), step);
            case DEATH -> stamps.event(message.payload().time(), birth.reset(State.DEAD, null), step);
            case DATA -> read(birth, message.payload(), step);
        }
        sayOnline(birth, message.payload(), step);
        if (own.doubt() == Doubt.NO_BIRTH || birth.doubt() == Doubt.NO_BIRTH) {
            rebirths.want();
        }
    }

    /** A sender that is heard is online without a birth too. A node that was taken for dead brings its devices back. */
    private void sayOnline(Birth heard, Payload payload, Step step) {
        Map<String, @Nullable Object> values = new HashMap<>();
        for (Birth birth : own.saidOnline() ? List.of(heard) : births()) {
            if (birth.state() == State.ALIVE && !birth.saidOnline()) {
                values.putAll(birth.online());
            }
        }
        stamps.event(payload.time(), values, step);
    }

    /** Returns whether a sender that is heard counts as alive. A dead one does only if its birth may have been missed. */
    private boolean revive(Birth birth, boolean mayHaveMissedBirth, Step step) {
        if (birth.state() == State.DEAD && mayHaveMissedBirth) {
            touch(birth).reset(State.ALIVE, Doubt.NO_BIRTH);
        } else if (birth.state() == State.DEAD) {
            touch(birth).doubt(Doubt.AFTER_DEATH);
            step.passOver(birth.sender, "it has died, and has not been born again");
            rebirths.want();
        }
        return birth.state() != State.DEAD;
    }

    private void define(Birth birth, Payload payload, Step step) {
        Map<String, @Nullable Object> values = touch(birth).reset(State.ALIVE, null);
        new MetricReader(birth, true, step).read(payload).forEach(sample -> values.putAll(sample.values()));
        values.putAll(birth.online());
        stamps.event(payload.time(), values, step);
    }

    private void read(Birth birth, Payload payload, Step step) {
        if (!revive(birth, sequence.hasGap, step)) {
            return;
        }
        // An unknown alias proves nothing of a sender that had some before the gap.
        boolean missedBirth = birth.state() == State.AWAITED
                || (sequence.hasGap && birth.doubt() == null && !MetricReader.agree(birth, payload));
        if (missedBirth) {
            // The old aliases would now put values into the wrong tags.
            stamps.event(payload.time(), birth.reset(State.ALIVE, Doubt.NO_BIRTH), step);
        }
        MetricReader reader = new MetricReader(birth, false, step);
        stamps.data(reader.read(payload), step);
        if (reader.metUnknownAlias()) {
            rebirths.want();
        }
    }

    private @Nullable Birth device(String sender, Step step) {
        if (!devices.containsKey(sender) && room.isFull()) {
            touch(own).doubt(Doubt.TOO_MANY);
            step.passOver(sender, "the limit on metrics is reached");
            return null;
        }
        return touch(devices.computeIfAbsent(sender, this::newDevice));
    }

    private Birth newDevice(String sender) {
        room.take(1);
        return new Birth(sender, room);
    }

    /** Forgets some devices, and returns the readings of their deaths. */
    private Map<String, @Nullable Object> forgetDevices(Predicate<Birth> which) {
        Map<String, @Nullable Object> values = new HashMap<>();
        for (Birth device : new ArrayList<>(devices.values())) {
            if (which.test(device)) {
                values.putAll(device.reset(State.DEAD, null));
                devices.remove(device.sender);
                touched.put(device.sender, null);
                room.giveBack(1);
            }
        }
        return values;
    }

    private Birth touch(Birth birth) {
        touched.put(birth.sender, birth);
        return birth;
    }

    private List<Birth> births() {
        return Stream.concat(Stream.of(own), devices.values().stream()).toList();
    }

    @Nullable
    String doubt() {
        if (own.doubt() == null && own.state() == State.DEAD) {
            return null;
        }
        for (Birth birth : births()) {
            Doubt doubt = birth.doubt();
            if (doubt != null) {
                return birth.sender.equals(name) ? doubt.text : birth.sender + ": " + doubt.text;
            }
        }
        return sequence.interrupted ? Doubt.UNHEARD.text : sequence.hasGap ? Doubt.GAP.text : null;
    }

    /** Returns whether no metric's tag depends on it, as when it is dead. */
    boolean isIdle() {
        return sequence.isEmpty() && births().stream().allMatch(Birth::isEmpty);
    }

    void erase(ListedNotes notes, Step step) {
        // Its death would go unnoticed from now on.
        Map<String, @Nullable Object> unknown = new HashMap<>();
        births().stream()
                .filter(it -> it.state() != State.DEAD)
                .forEach(it -> unknown.put(it.sender + Birth.ONLINE, null));
        stamps.event(Payload.NONE, unknown, step);
        forgetDevices(any -> true);
        save(notes);
        notes.remove(name);
        notes.remove(name + "/");
    }

    /** The note under the node's name changes with each message. A birth's, under its sender and a slash, seldom does. */
    void save(ListedNotes notes) {
        notes.put(
                name,
                sequence.last + " " + sequence.lastTime + " " + (sequence.hasGap ? 1 : 0) + " " + bdSeq + " "
                        + stamps.floor);
        touched.forEach((sender, birth) -> {
            String note = birth == null ? null : birth.takeUnsaved();
            if (birth == null) {
                notes.remove(sender + "/");
            } else if (note != null) {
                notes.put(sender + "/", note);
            }
        });
        touched.clear();
    }

    void restore(String key, String note) {
        sequence.interrupted = true;
        interruptedSinceBirth = true;
        if (key.equals(name)) {
            String[] words = note.split(" ", -1);
            sequence.last = Integer.parseInt(words[0]);
            sequence.lastTime = Long.parseLong(words[1]);
            sequence.hasGap = words[2].equals("1");
            bdSeq = Long.parseLong(words[3]);
            stamps.floor = Long.parseLong(words[4]);
        } else {
            String sender = key.substring(0, key.length() - 1);
            Birth birth = sender.equals(name) ? own : devices.computeIfAbsent(sender, this::newDevice);
            birth.restore(note);
        }
    }
}
