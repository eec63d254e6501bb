package org.tagformula.console.internal.routes;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.tagformula.console.internal.http.Refusal;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.internal.monitor.Survey;
import org.tagformula.drools.internal.session.Session;

/** The session that the console shows, if this process has one, and the latest survey of what runs in it. */
public final class Plant {
    static final String NO_SESSION = "The console shows one FormulaSession, and this application has none or several."
            + " On Kafka each task has its own: read the events topic, and send commands to the input topic.";

    /** A survey is reused for longer the more it cost, however many pages are open: five seconds at 150,000 devices. */
    private static final long REUSE_NANOS_PER_DEVICE = 33_000;

    private final @Nullable FormulaSession session;
    private List<Survey.Entry> survey = List.of();
    private long surveyExpires = System.nanoTime();

    public Plant(@Nullable FormulaSession session) {
        this.session = session;
        if (session == null) {
            LoggerFactory.getLogger(Plant.class).warn(NO_SESSION);
        }
    }

    boolean hasSession() {
        return session != null;
    }

    FormulaSession session() {
        if (session == null) {
            throw new Refusal(501, NO_SESSION);
        }
        return session;
    }

    synchronized List<Survey.Entry> survey() {
        if (System.nanoTime() - surveyExpires >= 0 && session() instanceof Session own) {
            survey = own.survey();
            long devices =
                    survey.stream().mapToLong(entry -> entry.devices().size()).sum();
            surveyExpires = System.nanoTime() + devices * REUSE_NANOS_PER_DEVICE;
        }
        return survey;
    }

    /** Lets an operator see at once what they have done. */
    synchronized void expireSurvey() {
        surveyExpires = System.nanoTime();
    }
}
