package org.tagformula.sparkplug.internal;

/** A host's settings, with times in milliseconds. */
public record Settings(
        boolean asksForRebirths, long reorderTimeout, long rebirthInterval, int maxNodes, int maxMetrics) {}
