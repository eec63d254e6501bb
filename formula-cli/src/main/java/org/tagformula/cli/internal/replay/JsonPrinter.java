package org.tagformula.cli.internal.replay;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.internal.Json;
import org.tagformula.core.internal.Spelling;
import org.tagformula.drools.NotificationEvent;

/** One JSON object a line. The leading keys and their order are a contract. */
record JsonPrinter(PrintWriter out, boolean explain) implements Printer {
    @Override
    public void print(Happening happening, @Nullable String only) {
        Json line = new Json()
                .put("time", happening.time())
                .put(
                        happening.verb(),
                        happening.isResult()
                                ? happening.value()
                                : happening.subject().name());
        NotificationEvent event = happening.notification();
        if (event != null || !happening.device().isEmpty()) {
            line.put("for", happening.device());
        }
        if (event != null) {
            line.put("id", event.notificationId())
                    .put("eventId", event.eventId())
                    .put("severity", event.severity().label())
                    .put("message", event.message());
            if (event.reason() != null) {
                line.put("reason", Spelling.dashed(event.reason()));
            }
        }
        line.putUnlessNull("error", happening.error()).putUnlessNull("only", only);
        if (explain && happening.isExplained()) {
            line.put("steps", Json.steps(happening.explanation().get()));
        }
        out.print(Json.spell(line) + "\n");
    }

    @Override
    public void end(Tally tally) {
        out.flush();
    }
}
