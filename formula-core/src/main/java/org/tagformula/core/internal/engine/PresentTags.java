package org.tagformula.core.internal.engine;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;

/** The tags that have had a reading or are computed, in one array, since millions copy from that in a moment. */
final class PresentTags {
    private final List<Tag> tags = new ArrayList<>();

    void add(Tag tag) {
        if (tag.presentIndex < 0) {
            tag.presentIndex = tags.size();
            tags.add(tag);
        }
    }

    void remove(Tag tag) {
        if (tag.presentIndex >= 0) {
            Tag last = tags.get(tags.size() - 1);
            tags.set(tag.presentIndex, last);
            last.presentIndex = tag.presentIndex;
            tags.remove(tags.size() - 1);
            tag.presentIndex = -1;
        }
    }

    int size() {
        return tags.size();
    }

    /** Returns a copy that any thread may read. It visits no tag until then. */
    List<String> names() {
        Object[] copy = tags.toArray();
        return new AbstractList<>() {
            @Override
            public String get(int index) {
                return ((Tag) copy[index]).name;
            }

            @Override
            public int size() {
                return copy.length;
            }
        };
    }
}
