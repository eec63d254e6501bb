package org.tagformula.core;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Tells the compiler and the engine what is declared of each tag. */
@FunctionalInterface
public interface TagDeclarations {
    /** Declares nothing. */
    TagDeclarations NONE = tag -> TagSpec.UNDECLARED;

    /** Returns what is declared of a tag: {@link TagSpec#UNDECLARED} if nothing is. */
    TagSpec of(String tag);

    /** Returns the declared names, from which a misspelled tag gets its suggestion. */
    default Collection<String> names() {
        return List.of();
    }

    /** Declares tags by their exact names. */
    static TagDeclarations from(Map<String, TagSpec> tags) {
        Map<String, TagSpec> copy = new LinkedHashMap<>(tags);
        return new TagDeclarations() {
            @Override
            public TagSpec of(String tag) {
                return copy.getOrDefault(tag, TagSpec.UNDECLARED);
            }

            @Override
            public Collection<String> names() {
                return Collections.unmodifiableSet(copy.keySet());
            }
        };
    }
}
