package org.tagformula.kafka;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The readings of one input record that go under one key. */
record KeyedReadings(int source, long offset, int part, long due, long stamp, Map<String, @Nullable Object> data)
        implements TaskInput {}
