package org.tagformula.drools;

import java.time.Instant;
import java.util.List;

/**
 * Says that a condition or a rule waits for a tag that has never arrived.
 *
 * @param reader the condition or rule
 * @param tag the tag or pattern that it reads, itself or through computed tags
 * @param devices how many devices it runs for: 0 if it matches none, and 1 if it has no placeholders
 * @param lacking how many of those lack the tag
 * @param examples a few of the tags that they lack
 * @param nearest a few tags that have arrived, and whose names nearly fit
 * @param serious whether every device lacks this or another tag of the formula, and nothing shows that to be expected, so
 *     that health is degraded. Another part of the formula may still make it true.
 * @param since when the session first noticed it
 * @param message all of this in a sentence, as the log has it
 */
public record UnmatchedTagReport(
        SessionTag.Reader reader,
        String tag,
        int devices,
        int lacking,
        List<String> examples,
        List<String> nearest,
        boolean serious,
        Instant since,
        String message) {}
