package org.tagformula.benchmarks.esper;

import com.espertech.esper.common.client.EventSender;
import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.runtime.ConfigurationRuntimeThreading;
import com.espertech.esper.compiler.client.CompilerArguments;
import com.espertech.esper.compiler.client.EPCompileException;
import com.espertech.esper.compiler.client.EPCompilerProvider;
import com.espertech.esper.runtime.client.EPDeployException;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPRuntimeProvider;
import com.espertech.esper.runtime.client.EPStatement;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.tagformula.benchmarks.stream.Alarm;
import org.tagformula.benchmarks.stream.Alarms;
import org.tagformula.benchmarks.stream.Monitor;
import org.tagformula.benchmarks.stream.Recording;

/** Esper on one thread, with external time, no locks, object-array events, an event sender and subscribers. */
public final class EsperMonitor implements Monitor {
    /** The tags that are swinging. Statements consult it, so as to put out changes only. */
    public static final class Swinging implements Serializable {
        private final Set<String> tags = new HashSet<>();

        public boolean contains(String tag) {
            return tags.contains(tag);
        }
    }

    public final class Subscriber {
        private final Alarm alarm;

        Subscriber(Alarm alarm) {
            this.alarm = alarm;
        }

        public void update(String tag, Boolean on) {
            if (alarm == Alarm.SWINGING && on) {
                swinging.tags.add(tag);
            } else if (alarm == Alarm.SWINGING) {
                swinging.tags.remove(tag);
            }
            alarms.report(tag, alarm, on);
        }
    }

    private final Swinging swinging;
    private final Alarms alarms;
    private final EPRuntime runtime;
    private final EventSender sender;

    /** Starts the holds, and the window statement of the named resource. */
    public EsperMonitor(String window, Alarms alarms) throws IOException, EPCompileException, EPDeployException {
        this.alarms = alarms;
        Configuration configuration = configuration();
        runtime = EPRuntimeProvider.getRuntime(UUID.randomUUID().toString(), configuration);
        runtime.getEventService().advanceTime(0);
        var compiled = EPCompilerProvider.getCompiler()
                .compile(read("holds.epl") + read(window), new CompilerArguments(configuration));
        for (EPStatement statement :
                runtime.getDeploymentService().deploy(compiled).getStatements()) {
            for (Alarm alarm : Alarm.values()) {
                if (statement.getName().startsWith(alarm.name())) {
                    statement.setSubscriber(new Subscriber(alarm));
                }
            }
        }
        swinging = (Swinging) runtime.getVariableService().getVariableValue(null, "swinging");
        sender = runtime.getEventService().getEventSender("Reading");
    }

    private static Configuration configuration() {
        Configuration configuration = new Configuration();
        configuration
                .getCommon()
                .addEventType("Reading", new String[] {"tag", "value"}, new Object[] {String.class, Double.class});
        configuration.getCommon().addVariable("swinging", Swinging.class, new Swinging(), true);
        configuration.getCompiler().getByteCode().setAllowSubscriber(true);
        configuration.getCompiler().addPlugInAggregationFunctionForge("spread", Spread.class.getName());
        configuration.getRuntime().getExecution().setDisableLocking(true);
        ConfigurationRuntimeThreading threading = configuration.getRuntime().getThreading();
        threading.setInternalTimerEnabled(false);
        threading.setListenerDispatchPreserveOrder(false);
        threading.setInsertIntoDispatchPreserveOrder(false);
        return configuration;
    }

    private static String read(String resource) throws IOException {
        try (InputStream in = Objects.requireNonNull(EsperMonitor.class.getResourceAsStream(resource))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Override
    public void accept(long second, Recording.Batch readings) {
        runtime.getEventService().advanceTime(second * 1_000);
        for (int i = 0; i < readings.tags.length; i++) {
            double value = readings.values[i];
            sender.sendEvent(new @Nullable Object[] {readings.tags[i], Double.isNaN(value) ? null : value});
        }
        alarms.endSecond(second);
    }

    @Override
    public void close() {
        runtime.destroy();
    }
}
