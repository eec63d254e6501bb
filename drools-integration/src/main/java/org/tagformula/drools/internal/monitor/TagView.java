package org.tagformula.drools.internal.monitor;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.engine.Engine;
import org.tagformula.drools.SessionTag;

/** Looks at a monitor's tags, and changes nothing. */
public final class TagView {
    private final Engine engine;
    private final ComputedValues computed;
    private final DeviceInstances instances;
    private final RetiredDevices retired;

    TagView(Engine engine, ComputedValues computed, DeviceInstances instances, RetiredDevices retired) {
        this.engine = engine;
        this.computed = computed;
        this.instances = instances;
        this.retired = retired;
    }

    /** Returns the tags that have had a reading or are computed, in no order, as a copy that needs no lock. */
    public List<String> names() {
        return engine.tagsPresent();
    }

    /** Returns a number that changes whenever a tag comes or goes, or is first needed. */
    public long version() {
        return engine.tagsVersion();
    }

    /** Returns a tag's state, or null if it has gone. */
    public @Nullable SessionTag describe(String tag, List<SessionTag.Reader> readers) {
        ComputedInstance writer = computed.running.get(tag);
        if (writer == null && !engine.isRead(tag)) {
            return null;
        }
        long time = writer == null ? engine.stamp(tag) : writer.running.get(0).since();
        return new SessionTag(tag, engine.value(tag), Instant.ofEpochMilli(time), writer != null, readers);
    }

    public UnmatchedSearch search() {
        return new UnmatchedSearch(engine, computed.definitions, instances, retired);
    }
}
