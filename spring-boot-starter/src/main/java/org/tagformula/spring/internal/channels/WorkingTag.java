package org.tagformula.spring.internal.channels;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.ReadingSource;
import org.tagformula.drools.internal.plan.devices.TagPattern;

/** Sets {@code $formula/channels/NAME/working}, so that one channel can tell of another's failure. */
final class WorkingTag {
    private static final Logger LOG = LoggerFactory.getLogger(WorkingTag.class);

    private final FormulaSession session;
    private final String tag;
    private @Nullable Boolean shown;

    WorkingTag(FormulaSession session, String channel) {
        this.session = session;
        this.tag = TagPattern.HEALTH + "channels/" + channel + "/working";
    }

    void set(boolean working) {
        if (Objects.equals(shown, working)) {
            return;
        }
        try {
            // Unlike accept, a source never fires the rules of a joined session.
            ReadingSource source = session.source(tag);
            shown = null;
            source.add(null, Map.of(tag, working));
            source.commit();
            shown = working;
        } catch (RuntimeException e) {
            LOG.debug("Cannot set {} now, and will try again: {}", tag, e.getMessage());
        }
    }
}
