package org.tagformula.reliability.simulation;

/**
 * An action that a consequence or a listener took, as the application noted it. The model works out its instant.
 *
 * @param cause the call or event of an instant that it answers, with how often that has happened; or else null
 * @param pass for a listener that is told once a pass is saved, the number of saves so far; or else zero
 */
record Reaction(Action action, int clock, String cause, int pass) {}
