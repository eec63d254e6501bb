package org.tagformula.json.internal.payload;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.internal.plan.Log;
import org.tagformula.json.PassedOver;

/** Logs each topic once in a while for each reason, so that one talkative device neither fills a disk nor hides the rest. */
public final class PassedOverLog implements Consumer<PassedOver> {
    private static final int MINUTES = 10;
    private static final int MOST_TOPICS = 20;

    private final Map<PassedOver.Reason, Set<String>> logged = new EnumMap<>(PassedOver.Reason.class);
    private long start = System.nanoTime();

    @Override
    public void accept(PassedOver part) {
        if (isNews(part)) {
            String text = "Passed over on " + Excerpts.of(part.topic()) + " ("
                    + part.reason().name().toLowerCase(Locale.ROOT) + "): " + part.cause()
                    + (part.count() > 1 ? "; and " + (part.count() - 1) + " more" : "");
            Log.warn(text.replaceAll("\\p{Cc}", " "), null);
        }
    }

    private synchronized boolean isNews(PassedOver part) {
        if (System.nanoTime() - start > TimeUnit.MINUTES.toNanos(MINUTES)) {
            start = System.nanoTime();
            logged.clear();
        }
        Set<String> topics = logged.computeIfAbsent(part.reason(), reason -> new HashSet<>());
        return topics.size() < MOST_TOPICS && topics.add(part.topic());
    }
}
