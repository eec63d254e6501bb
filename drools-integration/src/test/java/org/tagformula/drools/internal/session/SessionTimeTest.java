package org.tagformula.drools.internal.session;

import static org.awaitility.Awaitility.await;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class SessionTimeTest {
    @Test
    void aClockThatIsSetBackWhileTheSessionStartsDoesNotStopTime() {
        AtomicReference<Instant> clock = new AtomicReference<>(Instant.ofEpochMilli(6_000_000));
        SessionTime time = new SessionTime(null, clock::get);
        clock.set(Instant.EPOCH);
        await().until(() -> time.now() > 6_000_000);
    }
}
