package org.tagformula.cli.data;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The readings of one instant.
 *
 * @param time milliseconds since 1970 UTC
 * @param values each tag's Double, Boolean, String or null, in order of name; the map is the caller's to keep
 */
public record Moment(long time, Map<String, @Nullable Object> values) {}
