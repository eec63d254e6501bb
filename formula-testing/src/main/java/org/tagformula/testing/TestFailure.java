package org.tagformula.testing;

/**
 * Why a test failed.
 *
 * @param message the whole account, with what was expected beside what happened
 * @param expected what was expected, alone, for tools that compare two texts
 * @param actual what happened, in the same form
 */
public record TestFailure(String message, String expected, String actual) {}
