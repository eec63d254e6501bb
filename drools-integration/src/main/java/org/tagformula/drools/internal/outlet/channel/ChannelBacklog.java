package org.tagformula.drools.internal.outlet.channel;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.monitor.EventCodec;

/**
 * The events that wait for one channel, and the last that it was given of each open episode. Each is a record of its own,
 * so they can go in any order. It is not safe for threads.
 */
public final class ChannelBacklog {
    public static final String KEY = "q";

    private static final int FAR_BEHIND = 1_000;
    private static final int PAGE = 10_000;

    /** An event, or just enough to find and to drop one that waits in the store. */
    public static final class Entry implements UrgentFirst.Waiting {
        private final long number;
        private final Severity severity;
        private final String alarm;
        private final String episode;
        private final boolean ends;
        private final boolean reminder;
        private @Nullable NotificationEvent event;
        private boolean stored;
        private boolean tried;
        private boolean told;

        private Entry(long number, NotificationEvent event) {
            this.number = number;
            this.severity = event.severity();
            this.alarm = UrgentFirst.alarmOf(event);
            this.episode = event.notificationId();
            this.ends = !event.isRaised();
            this.reminder = event.cause() == NotificationEvent.Cause.REMINDER;
            this.event = event;
        }

        @Override
        public long number() {
            return number;
        }

        @Override
        public Severity severity() {
            return severity;
        }

        @Override
        public boolean isReminder() {
            return reminder;
        }

        @Override
        public String alarm() {
            return alarm;
        }

        /** Returns the event, or null if it waits in the store. */
        public @Nullable NotificationEvent event() {
            return event;
        }
    }

    /** A saved record. */
    public record Saved(String channel, boolean told, NotificationEvent event) {
        public static Saved read(byte[] bytes) {
            Decoder record = new Decoder(bytes);
            return new Saved(record.text(), record.flag(), EventCodec.event(record));
        }
    }

    public final String name;

    /** Whether its latest delivery failed. */
    public boolean failing;

    private final Channel.Filter filter;
    private final boolean saves;
    private final int mostInMemory;
    private final String keyEnd;
    private final UrgentFirst<Entry> waiting = new UrgentFirst<>();

    /** By episode. */
    private final Map<String, Entry> told = new HashMap<>();

    private Set<Entry> toWrite = new LinkedHashSet<>();
    private List<Entry> written = new ArrayList<>();
    private List<Long> toDelete = new ArrayList<>();
    private List<NotificationEvent> raisedAtStart = new ArrayList<>();
    private long dropped;
    private long nextDropAt;

    /** Makes an empty one. Of each severity, a page of events stays in memory though it is saved. */
    public ChannelBacklog(String name, Channel.Filter filter, boolean saves, long mostInMemory) {
        this.name = name;
        this.filter = filter;
        this.saves = saves;
        this.mostInMemory = (int) Math.min(mostInMemory, PAGE);
        this.keyEnd = "c"
                + Long.toHexString(UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8))
                        .getMostSignificantBits());
    }

    public String key(long number) {
        return KEY + number + keyEnd;
    }

    /** Adds an event if it is for this channel. One that is failing or far behind needs no reminder of what it has yet to tell. */
    public void offer(long number, NotificationEvent event) {
        Map.Entry<Long, Entry> last =
                waiting.ofAlarm(UrgentFirst.alarmOf(event)).lastEntry();
        boolean waits = last != null && last.getValue().episode.equals(event.notificationId());
        boolean wanted = waits || told.containsKey(event.notificationId()) || filter.passes(event);
        if (wanted
                && !(waits && (failing || size() > FAR_BEHIND) && event.cause() == NotificationEvent.Cause.REMINDER)) {
            Entry entry = new Entry(number, event);
            waiting.add(entry);
            writeLater(entry);
        }
    }

    private void writeLater(Entry entry) {
        if (saves) {
            toWrite.add(entry);
        }
    }

    private void forget(Entry entry) {
        entry.event = null;
        toWrite.remove(entry);
        if (entry.stored) {
            toDelete.add(entry.number);
        }
    }

    public int size() {
        return waiting.size();
    }

    public long dropped() {
        return dropped;
    }

    /** Returns the severity of the most severe event that waits with a number below a bound, or null. */
    public @Nullable Severity mostSevere(long below) {
        return waiting.mostSevere(below);
    }

    /** Returns the next events to deliver. From now on the receiver may know of them, so they are not dropped. */
    public List<Entry> take(int most, long below) {
        List<Entry> next = waiting.next(most, below);
        next.forEach(entry -> entry.tried = true);
        return next;
    }

    /** Returns those among the next so many events that wait in the store. */
    public List<Entry> nextInStore(int atLeast, long below) {
        return waiting.next(Math.max(atLeast, mostInMemory), below).stream()
                .filter(entry -> entry.event == null)
                .toList();
    }

    /** Takes an event that has been read back from the store. */
    public void readBack(Entry entry, NotificationEvent event) {
        entry.event = event;
    }

    public void delivered(Entry entry, NotificationEvent event) {
        failing = false;
        waiting.remove(entry);
        Optional.ofNullable(told.remove(entry.episode)).ifPresent(this::forget);
        if (entry.ends) {
            forget(entry);
        } else {
            told.put(entry.episode, entry);
            entry.told = true;
            entry.event = saves ? event : null;
            writeLater(entry);
        }
    }

    /**
     * If more events wait between two numbers than a limit, drops reminders and whole finished episodes among them, least
     * urgent first. It makes a tenth more room than is needed, since it looks at them all. Returns whether it dropped any.
     */
    public boolean makeRoom(long limit, long from, long end) {
        nextDropAt = size() <= limit ? 0 : nextDropAt;
        if (size() <= limit || size() < nextDropAt) {
            return false;
        }
        List<Entry> counted =
                waiting.leastUrgentFirst(from, Math.max(from, end)).toList();
        long before = dropped;
        if (counted.size() > limit) {
            long enough = before + counted.size() - limit + limit / 10;
            for (Iterator<Entry> each = counted.iterator(); each.hasNext() && dropped < enough; ) {
                droppableWith(each.next(), from).stream()
                        .filter(waiting::remove)
                        .forEach(gone -> {
                            forget(gone);
                            dropped++;
                        });
            }
            nextDropAt = size() + (counted.size() - dropped + before) / 10;
        }
        return dropped > before;
    }

    /** Returns what can go with an entry: a reminder alone, or the whole episode that a clear ends if the receiver knows nothing of it. */
    private List<Entry> droppableWith(Entry entry, long from) {
        NavigableMap<Long, Entry> earlier = waiting.ofAlarm(entry.alarm).headMap(entry.number, true);
        List<Entry> episode = new ArrayList<>();
        // Not a stream, which would first count all of a chattering alarm's events.
        for (Entry each : earlier.descendingMap().values()) {
            if (!each.episode.equals(entry.episode) || (!entry.ends && episode.size() > 1)) {
                break;
            }
            episode.add(each);
        }
        boolean known = told.containsKey(entry.episode);
        if (entry.reminder) {
            return !entry.tried && (known || episode.size() > 1) ? List.of(entry) : List.of();
        }
        boolean whole = entry.ends
                && !known
                && episode.size() > 1
                && episode.stream().noneMatch(each -> each.tried || each.number < from);
        return whole ? episode : List.of();
    }

    public void save(Changes changes) {
        toDelete.forEach(number -> changes.delete(key(number)));
        for (Entry entry : toWrite) {
            Encoder record = new Encoder().text(name).flag(entry.told);
            changes.put(key(entry.number), EventCodec.write(record, Objects.requireNonNull(entry.event)));
            entry.stored = true;
            written.add(entry);
        }
        toDelete = new ArrayList<>();
        toWrite = new LinkedHashSet<>();
    }

    /** Lets go of the events that are now durable, but for those that will soon be needed. */
    public void saved() {
        written.stream().filter(entry -> !toWrite.contains(entry)).forEach(this::leaveInStoreIfUnneeded);
        written = new ArrayList<>();
    }

    private void leaveInStoreIfUnneeded(Entry entry) {
        if (entry.told || (!entry.tried && waiting.sizeOfLane(entry) > mostInMemory)) {
            entry.event = null;
        }
    }

    public void restore(String key, Saved saved) {
        Entry entry =
                new Entry(Long.parseLong(key.substring(KEY.length(), key.length() - keyEnd.length())), saved.event);
        entry.stored = true;
        entry.told = saved.told;
        if (saved.told) {
            told.put(entry.episode, entry);
            raisedAtStart.add(saved.event);
        } else {
            waiting.add(entry);
        }
        leaveInStoreIfUnneeded(entry);
    }

    /** After a crash, the channel may have had the most urgent events though the state does not say so. */
    public void endRestore() {
        take(PAGE, Long.MAX_VALUE);
    }

    /** Returns, once, the last event that an earlier run gave it of each episode that is still open. */
    public List<NotificationEvent> takeRaisedAtStart() {
        List<NotificationEvent> raised = raisedAtStart;
        raisedAtStart = new ArrayList<>();
        return raised;
    }
}
