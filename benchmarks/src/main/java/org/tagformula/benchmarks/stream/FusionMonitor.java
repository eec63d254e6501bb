package org.tagformula.benchmarks.stream;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.drools.model.codegen.ExecutableModelProject;
import org.kie.api.KieServices;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.conf.ThreadSafeOption;
import org.kie.api.time.SessionPseudoClock;
import org.kie.internal.io.ResourceFactory;
import org.kie.internal.utils.KieHelper;

/** The hand-written Drools Fusion rules of {@code fusion.drl}, with their facts. */
public final class FusionMonitor implements Monitor {
    public enum Band {
        NORMAL,
        HIGH,
        MISSING
    }

    public static final class Reading {
        private final String tag;
        private final long second;
        private final double value;

        Reading(String tag, long second, double value) {
            this.tag = tag;
            this.second = second;
            this.value = value;
        }

        public String getTag() {
            return tag;
        }

        public long getSecond() {
            return second;
        }

        public double getValue() {
            return value;
        }

        public Band getBand() {
            return Double.isNaN(value) ? Band.MISSING : value > 60 ? Band.HIGH : Band.NORMAL;
        }
    }

    /** The band that a tag is in. It is modified only when that changes. */
    public static final class Level {
        private final String tag;
        private Band band = Band.NORMAL;
        private long since = -1;

        Level(String tag) {
            this.tag = tag;
        }

        public String getTag() {
            return tag;
        }

        public Band getBand() {
            return band;
        }

        public void setBand(Band band) {
            this.band = band;
        }

        public long getSince() {
            return since;
        }

        public void setSince(long since) {
            this.since = since;
        }
    }

    /** Whether a tag is swinging. It is a fact of its own, since modifying it would accumulate its window afresh. */
    public static final class Swing {
        private final String tag;
        private boolean on;

        Swing(String tag) {
            this.tag = tag;
        }

        public String getTag() {
            return tag;
        }

        public boolean isChangedBy(double range) {
            return on != (range > 25);
        }

        public boolean flip() {
            on = !on;
            return on;
        }
    }

    private final KieSession session;
    private final SessionPseudoClock clock;
    private final Alarms alarms;

    FusionMonitor(List<String> tags, Alarms alarms) {
        this.alarms = alarms;
        KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
        configuration.setOption(ClockTypeOption.PSEUDO);
        configuration.setOption(ThreadSafeOption.NO);
        session = new KieHelper()
                .addResource(ResourceFactory.newClassPathResource("org/tagformula/benchmarks/stream/fusion.drl"))
                .build(ExecutableModelProject.class, EventProcessingOption.STREAM)
                .newKieSession(configuration, null);
        clock = session.getSessionClock();
        session.setGlobal("alarms", alarms);
        for (String tag : tags) {
            session.insert(new Level(tag));
            session.insert(new Swing(tag));
        }
    }

    @Override
    public void accept(long second, Recording.Batch readings) {
        clock.advanceTime(second * 1_000 - clock.getCurrentTime(), TimeUnit.MILLISECONDS);
        for (int i = 0; i < readings.tags.length; i++) {
            session.insert(new Reading(readings.tags[i], second, readings.values[i]));
        }
        session.fireAllRules();
        alarms.endSecond(second);
    }

    @Override
    public void close() {
        session.dispose();
    }
}
