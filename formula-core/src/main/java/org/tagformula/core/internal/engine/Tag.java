package org.tagformula.core.internal.engine;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.FormulaEngine;
import org.tagformula.core.TagSpec;
import org.tagformula.core.internal.program.Frame;
import org.tagformula.core.internal.program.Types;
import org.tagformula.core.internal.state.Changes;
import org.tagformula.core.internal.state.Encoder;

/** One tag: its value, and when it was read or what computes it. */
final class Tag extends Signal {
    static final long UNREAD = Long.MIN_VALUE;

    final String name;
    /** The stamp of its latest reading. */
    long stamp = UNREAD;
    /** When that reading was applied, which is later if it came late. */
    long appliedAt;
    /** The timeline's round in which it was applied. */
    long round = -1;

    /** Its place among the {@link PresentTags}, or -1. */
    int presentIndex = -1;

    long maxAge;
    int refusedTypes;
    /** Whether its next reading counts as a first one. */
    boolean awaited = true;

    @Nullable
    TagWriter writer;

    Tag(String name, TagSpec spec) {
        this.name = name;
        declare(spec);
    }

    void declare(TagSpec spec) {
        Duration age = spec.maxAge();
        maxAge = age == null ? FormulaEngine.NEVER : age.toMillis();
        refusedTypes = Types.ANY & ~Types.of(spec.type());
    }

    long expiry() {
        return stamp == UNREAD || Double.isNaN(number()) ? FormulaEngine.NEVER : Timeline.after(appliedAt, maxAge);
    }

    @Override
    void onDeadline(Timeline timeline) {
        timeline.saveLater(this);
        if (set(null)) {
            wakeReaders(timeline, Double.NaN);
        }
    }

    @Override
    int rank() {
        return writer == null ? 0 : writer.rank();
    }

    @Override
    public @Nullable Frame source() {
        return writer == null ? null : writer.frame;
    }

    @Override
    boolean isGone() {
        return stamp == UNREAD;
    }

    @Override
    Encoder save(Changes parts) {
        return new Encoder().text(name).value(value()).integer(stamp).integer(appliedAt - stamp);
    }

    @Override
    void onUnread(Linker linker) {
        linker.release(this);
    }

    @Override
    public String tagName() {
        return name;
    }
}
