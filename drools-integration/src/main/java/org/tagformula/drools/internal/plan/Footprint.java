package org.tagformula.drools.internal.plan;

import java.util.List;
import java.util.Set;

/**
 * What one condition, or one formula that rules name, reads. It tells how a rulebase can be divided among sessions with
 * a {@link Share}.
 *
 * @param name "condition " and its name, or "formula " and its text
 * @param tags as the formulae spell them, with their placeholders
 * @param rules the DRL rules that name the formula; none for a condition
 */
public record Footprint(String name, List<String> tags, Set<String> rules) {}
