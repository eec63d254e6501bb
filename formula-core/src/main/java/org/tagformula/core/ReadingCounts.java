package org.tagformula.core;

/**
 * How many readings an engine has been given.
 *
 * @param total all of them
 * @param late those stamped before the engine's time, and applied at that time
 * @param dropped those older than their tag's latest reading, and so not applied
 * @param mistyped those whose type is not the one declared for their tag
 */
public record ReadingCounts(long total, long late, long dropped, long mistyped) {}
