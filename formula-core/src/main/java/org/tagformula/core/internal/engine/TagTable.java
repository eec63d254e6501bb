package org.tagformula.core.internal.engine;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.ReadingCounts;
import org.tagformula.core.TagDeclarations;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.core.internal.LimitChecks;
import org.tagformula.core.internal.state.Decoder;

/** Every tag by name, and the rules for applying a reading. */
final class TagTable {
    private final Timeline timeline;
    private final Limits limits;
    private final Map<String, Tag> tags = new HashMap<>();
    private final PresentTags present = new PresentTags();

    /** The names in order, kept only once a folder has been asked for, since most sessions never retire a device. */
    private @Nullable NavigableSet<String> sortedNames;

    private TagDeclarations declarations;
    private Consumer<String> onFirstReading = tag -> {};
    private long version;
    private long total;
    private long late;
    private long dropped;
    private long mistyped;

    TagTable(Timeline timeline, TagDeclarations declarations, Limits limits) {
        this.timeline = timeline;
        this.declarations = declarations;
        this.limits = limits;
    }

    void set(long stamp, String name, @Nullable Object value) {
        Tag tag = admit(stamp, name);
        if (tag != null) {
            double before = tag.plainNumber();
            applied(tag, stamp, tag.set(value), before);
        }
    }

    void setNumber(long stamp, String name, double value) {
        Tag tag = admit(stamp, name);
        if (tag != null) {
            double before = tag.plainNumber();
            applied(tag, stamp, tag.setNumber(value, 0), before);
        }
    }

    /** Returns the tag that a reading is for, or null if the reading is outdated. */
    private @Nullable Tag admit(long stamp, String name) {
        timeline.requireIdle();
        if (stamp > timeline.now()) {
            throw new IllegalArgumentException(
                    "a reading stamped " + stamp + " is ahead of the open instant, " + timeline.now());
        }
        Tag tag = named(name);
        total++;
        if (stamp < tag.stamp) {
            dropped++;
            return null;
        }
        return tag;
    }

    private void applied(Tag tag, long stamp, boolean changed, double before) {
        tag.stamp = stamp;
        tag.appliedAt = timeline.now();
        tag.round = timeline.round();
        if (changed) {
            tag.wakeReaders(timeline, before);
        }
        timeline.schedule(tag, tag.expiry());
        timeline.saveLater(tag);
        late += stamp < tag.appliedAt ? 1 : 0;
        mistyped += tag.has(tag.refusedTypes) ? 1 : 0;
        if (tag.awaited) {
            tag.awaited = false;
            markPresent(tag);
            onFirstReading.accept(tag.name);
        }
    }

    Tag restore(Decoder record) {
        Tag tag = named(record.text());
        tag.set(record.value());
        markPresent(tag);
        tag.awaited = false;
        tag.stamp = record.integer();
        tag.appliedAt = tag.stamp + record.integer();
        timeline.schedule(tag, Math.max(timeline.now(), tag.expiry()));
        return tag;
    }

    Tag named(String name) {
        Tag tag = tags.get(name);
        if (tag == null) {
            requireRoomFor(List.of(name));
            tag = new Tag(name, declarations.of(name));
            tags.put(name, tag);
            version++;
            if (sortedNames != null) {
                sortedNames.add(name);
            }
        }
        return tag;
    }

    void requireRoomFor(Collection<String> names) {
        long room = limits.get(Limit.MAX_TAGS) - tags.size();
        if (names.size() > room) {
            List<String> unknown = names.stream()
                    .filter(name -> !tags.containsKey(name))
                    .distinct()
                    .toList();
            if (unknown.size() > room) {
                throw new IllegalStateException("tag " + Excerpts.quoted(unknown.get((int) room)) + " would exceed "
                        + LimitChecks.describe(limits, Limit.MAX_TAGS));
            }
        }
    }

    boolean isReadAfter(String name, long instant, long round) {
        Tag tag = tags.get(name);
        return tag != null
                && tag.stamp != Tag.UNREAD
                && (tag.appliedAt > instant || (tag.appliedAt == instant && tag.round > round));
    }

    boolean isUnsettled(String name) {
        Tag tag = tags.get(name);
        return tag != null && tag.round == timeline.round();
    }

    @Nullable
    Object value(String name) {
        Tag tag = tags.get(name);
        return tag == null ? null : tag.value();
    }

    List<String> namesRead() {
        return tags.values().stream()
                .filter(tag -> tag.stamp != Tag.UNREAD)
                .map(tag -> tag.name)
                .sorted()
                .toList();
    }

    List<String> namesReadUnder(String prefix) {
        if (sortedNames == null) {
            sortedNames = new TreeSet<>(tags.keySet());
        }
        return sortedNames.tailSet(prefix).stream()
                .takeWhile(name -> name.startsWith(prefix))
                .filter(name -> named(name).stamp != Tag.UNREAD)
                .toList();
    }

    /** Notes that a tag has had a reading, or is computed. */
    void markPresent(Tag tag) {
        present.add(tag);
        version++;
    }

    List<String> namesPresent() {
        return present.names();
    }

    boolean hasAbsent() {
        return present.size() < tags.size();
    }

    long version() {
        return version;
    }

    void onFirstReading(Consumer<String> listener) {
        onFirstReading = listener;
    }

    @Nullable
    Tag find(String name) {
        return tags.get(name);
    }

    /** Makes a tag one that is neither read nor computed. */
    void reset(Tag tag) {
        tag.stamp = Tag.UNREAD;
        tag.awaited = true;
        tag.writer = null;
        present.remove(tag);
        version++;
        tag.onDeadline(timeline);
        timeline.unschedule(tag);
    }

    /** Frees a tag that has no reading, no writer and no reader. */
    void release(Tag tag) {
        if (tag.stamp == Tag.UNREAD && tag.writer == null && !tag.hasReaders()) {
            tags.remove(tag.name);
            version++;
            if (sortedNames != null) {
                sortedNames.remove(tag.name);
            }
        }
    }

    void redeclare(TagDeclarations replacement) {
        declarations = replacement;
        for (Tag tag : tags.values()) {
            tag.declare(replacement.of(tag.name));
            timeline.schedule(tag, Math.max(timeline.now(), tag.expiry()));
        }
    }

    ReadingCounts counts() {
        return new ReadingCounts(total, late, dropped, mistyped);
    }
}
