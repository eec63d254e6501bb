package org.tagformula.spring.internal.mqtt;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.tagformula.drools.FormulaSession;
import org.tagformula.spring.internal.Monitored;
import org.tagformula.spring.internal.SetupException;

/** The reader's way to Sparkplug B. This class stands in while the optional module is absent, and names none of its types. */
class Sparkplug implements Monitored {
    static final String NAMESPACE = "spBv1.0/";
    private static final String DEPENDENCY = "org.tagformula:formula-sparkplug";

    final LongAdder passedOver = new LongAdder();

    static Sparkplug of(
            SparkplugProperties properties, Payloads payloads, FormulaSession session, @Nullable ClassLoader loader) {
        if (ClassUtils.isPresent("org.tagformula.sparkplug.SparkplugHost", loader)) {
            return new SparkplugAdapter(properties, payloads, session);
        }
        if (properties.hostId() != null) {
            throw new SetupException(
                    "formula.mqtt.sparkplug.host-id is set, but the Sparkplug module is not on the class path.",
                    "Add the dependency " + DEPENDENCY + ".");
        }
        return new Sparkplug();
    }

    @Override
    public String name() {
        return "sparkplug";
    }

    @Override
    public @Nullable String problem() {
        return null;
    }

    /** A host's state is JSON, which needs no module. */
    boolean reads(String topic) {
        return topic.startsWith(NAMESPACE) && !topic.startsWith(NAMESPACE + "STATE/");
    }

    /** Adds a message's readings and notes to the source's next commit, or throws {@link IllegalArgumentException}. */
    void add(Message message, boolean backlog) {
        throw new IllegalArgumentException("to read Sparkplug B, add the dependency " + DEPENDENCY);
    }

    /** Adds what is due to the source's next commit, and returns whether there may be anything. */
    boolean tick() {
        return false;
    }

    /** Returns the will of the connection that is about to be made. */
    @Nullable
    Outgoing connecting() {
        return null;
    }

    void subscribed(Connection connection, Broker broker) throws InterruptedException, ExecutionException {}
}
