package org.tagformula.json.internal.payload;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.tagformula.json.PayloadSource;

/** The settings of a {@link PayloadSource}, fixed. */
public record Source(
        TopicFilter filter,
        PayloadSource.Format format,
        PayloadSource.Empty empty,
        @Nullable ZoneId zone,
        @Nullable SourceExpression each,
        @Nullable SourceExpression tag,
        @Nullable SourceExpression value,
        @Nullable SourceExpression time,
        @Nullable SourceExpression quality) {

    /** For topics that no source names. Only these are searched for an envelope. */
    static final Source DEFAULTS = new Source(
            TopicFilter.parse("#"),
            PayloadSource.Format.AUTO,
            PayloadSource.Empty.IGNORE,
            null,
            null,
            null,
            null,
            null,
            null);

    @SuppressWarnings("ReferenceEquality") // An application's source may have the same settings.
    boolean isDefault() {
        return this == DEFAULTS;
    }

    boolean hasExpressions() {
        return each != null || tag != null || value != null || time != null || quality != null;
    }
}
