package org.tagformula.kafka;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Readings that apply together: what one record of the input topic holds.
 *
 * @param timestamp when they were read, or null for the record's timestamp
 * @param data each tag's value: a number, a boolean, a string, an enum constant, or null for "not available"
 */
public record Readings(@Nullable Instant timestamp, Map<String, ?> data) {}
