package org.tagformula.json.internal.payload;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of a message around a value say of it.
 *
 * @param time null if it applies on arrival
 * @param bad whether its quality makes it null
 */
record Place(String tag, @Nullable Instant time, boolean bad) {
    Place named(String name) {
        return new Place(name, time, bad);
    }

    Place below(String name) {
        return named(tag + "/" + name);
    }

    Place at(@Nullable Instant stamp) {
        return new Place(tag, stamp, bad);
    }

    Place badIf(boolean flagged) {
        return new Place(tag, time, bad || flagged);
    }
}
