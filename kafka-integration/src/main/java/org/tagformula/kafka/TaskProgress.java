package org.tagformula.kafka;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;

/** An evaluator's place in time: each router's latest watermark, and how far its session has come. */
final class TaskProgress {
    private long[] watermarks = {};
    private long origin = Long.MAX_VALUE;
    private long clock = InputPartitionClock.UNKNOWN;

    static TaskProgress read(byte @Nullable [] saved) {
        TaskProgress progress = new TaskProgress();
        if (saved != null) {
            Decoder in = FormatVersion.decoder(saved);
            progress.origin = in.integer();
            progress.clock = in.integer();
            progress.watermarks = in.list(Decoder::integer).stream()
                    .mapToLong(watermark -> watermark)
                    .toArray();
        }
        return progress;
    }

    byte[] write() {
        return FormatVersion.first()
                .integer(origin)
                .integer(clock)
                .list(Arrays.stream(watermarks).boxed().toList(), Encoder::integer)
                .toBytes();
    }

    /** Kafka Streams gives the repartition topic as many partitions as the input has, so there are that many routers. */
    void hear(Watermark watermark) {
        if (watermarks.length == 0) {
            watermarks = new long[watermark.partitions];
            Arrays.fill(watermarks, InputPartitionClock.UNKNOWN);
        }
        if (watermark.partitions != watermarks.length || watermark.source >= watermarks.length) {
            throw new IllegalStateException("the state was saved for " + watermarks.length
                    + " partitions, and their number has changed; start under a new application.id");
        }
        watermarks[watermark.source] = Math.max(watermarks[watermark.source], watermark.time);
        startBy(watermark.origin);
    }

    /** Notes an instant that the session's start must not come after. */
    void startBy(long instant) {
        origin = Math.min(origin, instant);
    }

    /** Returns the last instant whose readings have all come. */
    long complete() {
        return Arrays.stream(watermarks).min().orElse(InputPartitionClock.UNKNOWN);
    }

    int partitions() {
        return watermarks.length;
    }

    long origin() {
        return origin;
    }

    /** Returns the last instant that has been applied, or {@link InputPartitionClock#UNKNOWN} before the session starts. */
    long clock() {
        return clock;
    }

    void applied(long instant) {
        clock = instant;
    }
}
