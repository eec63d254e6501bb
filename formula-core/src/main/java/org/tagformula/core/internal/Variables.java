package org.tagformula.core.internal;

/** What is said to an author who reaches for a rule's variable from a formula. */
public final class Variables {
    public static final String MESSAGE = "there are no variables; a formula reads tags and literals only";

    public static final String FIX =
            "in a conditions file, let the fact feed a tag under 'facts:' or give a tag a 'formula:', and read that with tagValue;"
                    + " for one formula per device, put a {placeholder} in the tag's name";

    private Variables() {}
}
