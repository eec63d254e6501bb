package org.tagformula.spring.internal;

import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Runs the rules until the context closes, and ends them while the listeners' beans still exist. They run on in a
 * context that is only stopped: that may start again, which neither a session nor Kafka Streams can.
 */
public abstract class Host implements SmartLifecycle, ApplicationListener<ContextClosedEvent>, DisposableBean {
    /**
     * Below the phases of web servers and message listeners, so that readings stop first, and above 0, where the
     * connections stop that a listener may need.
     */
    public static final int PHASE = Integer.MAX_VALUE / 4;

    private final ApplicationContext context;
    private volatile boolean running;

    protected Host(ApplicationContext context) {
        this.context = context;
    }

    /** Ends the rules for good, and waits for their events to be delivered. It may be called twice. */
    protected abstract void drain();

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (event.getApplicationContext().equals(context) && !running) {
            drain(); // Spring will not stop it a second time.
        }
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }

    @Override
    public void start() {
        running = true;
    }

    @Override
    public void stop() {
        running = false;
        // The event does not come if an earlier listener of it throws.
        if (context instanceof ConfigurableApplicationContext configurable && configurable.isClosed()) {
            drain();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return PHASE;
    }

    @Override
    public void destroy() {
        drain();
    }
}
