package org.tagformula.kafka;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The readings of one input record that go under one key: a part of the record.
 *
 * @param source the record's partition
 * @param part its number among the record's parts
 * @param due the instant at which they apply, which is after their stamp if they are late
 */
record KeyedReadings(int source, long offset, int part, long due, long stamp, Map<String, @Nullable Object> data)
        implements RoutedMessage {}
