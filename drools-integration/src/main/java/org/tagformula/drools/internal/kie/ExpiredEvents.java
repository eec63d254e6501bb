package org.tagformula.drools.internal.kie;

import java.lang.reflect.Method;
import java.util.List;
import org.drools.core.common.InternalAgenda;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.PropagationContext;
import org.drools.kiesession.agenda.DefaultAgenda;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;

/**
 * Takes expired events out before an instant is shown. Drools does so only when the rules rest, and until then such an
 * event satisfies an {@code exists} and defeats a {@code not}, which could suppress an alarm hours after it has expired.
 */
final class ExpiredEvents {
    private final InternalAgenda agenda;
    private final InternalWorkingMemory session;
    /** Drools' own list of them, which only a session in STREAM mode has. */
    private final @Nullable List<?> expired;
    /** The facts up to this id have had their chance to match, which even an expired event is owed. */
    private long lastMatched;

    ExpiredEvents(KieSession session) {
        this.session = (InternalWorkingMemory) session;
        this.agenda = this.session.getAgenda();
        this.expired = (List<?>) Members.read(agenda, "expirationContexts");
    }

    void rulesRested() {
        lastMatched = session.getFactHandleFactory().getId();
    }

    void remove() {
        if (expired != null) {
            expired.removeIf(each -> each instanceof PropagationContext expiry
                    && expiry.getFactHandle().getId() <= lastMatched
                    && retract(expiry));
        }
    }

    private boolean retract(PropagationContext expiry) {
        try {
            Method retract = DefaultAgenda.class.getDeclaredMethod("doRetract", PropagationContext.class);
            retract.setAccessible(true);
            retract.invoke(agenda, expiry);
            return true;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
