package org.tagformula.sparkplug.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One metric's values by tag, at the time that its node gives, which may be {@link Payload#NONE}. */
record Sample(long time, Map<String, @Nullable Object> values) {}
