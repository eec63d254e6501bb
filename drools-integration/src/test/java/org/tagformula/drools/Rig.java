package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.drools.model.codegen.ExecutableModelProject;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieBuilder;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.Message;
import org.kie.api.builder.ReleaseId;
import org.kie.api.builder.model.KieModuleModel;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.time.SessionPseudoClock;

/** A session on a pseudo clock that starts at the epoch, with a record of all that it does. */
final class Rig implements AutoCloseable {
    static final String HOLD = "conditionHoldsFor(tagValue('x') > 10, 5m)";
    static final String HEADER = """
            package plant
            import org.tagformula.drools.*
            global java.util.List log
            """;

    /** Every way in which Drools can build and run rules. */
    enum Build {
        CLASSIC_CLOUD,
        CLASSIC_STREAM,
        EXECUTABLE_CLOUD,
        EXECUTABLE_STREAM;

        boolean executable() {
            return name().startsWith("EXECUTABLE");
        }

        boolean stream() {
            return name().endsWith("STREAM");
        }

        Rulebase rulebase(String drl) {
            return Rulebase.builder().add("rules.drl", HEADER + drl).executableModel(executable()).stream(stream())
                    .build();
        }

        /** Builds a module as an application that has never heard of the plugin would. */
        ReleaseId module(String name, String version, String drl) {
            KieServices services = KieServices.get();
            ReleaseId release = services.newReleaseId("test", name, version);
            KieModuleModel model = services.newKieModuleModel();
            model.newKieBaseModel("base")
                    .setDefault(true)
                    .setEventProcessingMode(stream() ? EventProcessingOption.STREAM : EventProcessingOption.CLOUD);
            KieFileSystem files = services.newKieFileSystem()
                    .generateAndWritePomXML(release)
                    .writeKModuleXML(model.toXML())
                    .write("src/main/resources/plant/rules.drl", HEADER + drl);
            KieBuilder builder = services.newKieBuilder(files);
            assertThat((executable() ? builder.buildAll(ExecutableModelProject.class) : builder.buildAll())
                            .getResults()
                            .getMessages(Message.Level.ERROR))
                    .isEmpty();
            return release;
        }

        KieBase stock(String drl) {
            return KieServices.get()
                    .newKieContainer(module("stock-" + UUID.randomUUID(), "1", drl))
                    .getKieBase();
        }
    }

    final List<Object> log = new ArrayList<>();
    final List<NotificationEvent> events = new ArrayList<>();
    final List<String> faults = new CopyOnWriteArrayList<>();
    final SessionBuilder options =
            TagFormula.session().onNotification(events::add).onFault(fault -> faults.add(fault.message()));
    FormulaSession session;
    KieSession drools;

    static Rig ofDrl(String drl) {
        return new Rig().start(Build.CLASSIC_CLOUD.rulebase(drl));
    }

    static Rig ofConditions(String yaml) {
        return of("", yaml);
    }

    static Rig of(String drl, String yaml) {
        return new Rig().start(drl, yaml);
    }

    static Rulebase rulebase(String drl, String yaml) {
        return Rulebase.builder()
                .add("rules.drl", HEADER + drl)
                .add("conditions.yaml", yaml)
                .build();
    }

    Rig start(String drl, String yaml) {
        return drl.isEmpty()
                ? attach(NoRules.BASE, Conditions.parse("conditions.yaml", yaml))
                : start(rulebase(drl, yaml));
    }

    Rig start(Rulebase rulebase) {
        return start(rulebase, Instant.EPOCH);
    }

    Rig start(Rulebase rulebase, Instant time) {
        session = options.pseudoClock(time)
                .prepare(fresh -> fresh.setGlobal("log", log))
                .start(rulebase);
        drools = session.kieSession();
        return this;
    }

    Rig attach(KieBase base, Conditions conditions) {
        session = options.attach(open(base).drools, conditions);
        return this;
    }

    Rig join(KieBase base, Conditions conditions) {
        session = options.join(open(base).drools, conditions);
        return this;
    }

    /** Makes a Drools session with no plugin in it. */
    Rig open(KieBase base) {
        KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
        configuration.setOption(ClockTypeOption.PSEUDO);
        drools = base.newKieSession(configuration, null);
        drools.setGlobal("log", log);
        return this;
    }

    static Instant minute(long minutes) {
        return Instant.ofEpochSecond(minutes * 60);
    }

    /** Moves to a minute, stopping at each deadline, and gives readings there as tag, value, tag, value. */
    Rig at(long minutes, Object... readings) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < readings.length; i += 2) {
            values.put((String) readings[i], readings[i + 1]);
        }
        session.advanceTo(minute(minutes), values);
        return this;
    }

    /** Moves Drools' clock as an application would: in one jump, with no rule fired. */
    Rig jumpTo(Instant time) {
        SessionPseudoClock clock = drools.getSessionClock();
        clock.advanceTime(time.toEpochMilli() - clock.getCurrentTime(), TimeUnit.MILLISECONDS);
        return this;
    }

    /** Returns each event as, for example, "5 raised low P1". */
    List<String> told() {
        return events.stream()
                .map(event -> (event.time().getEpochSecond() / 60 + " " + event.what() + " "
                                + event.condition() + " "
                                + String.join(" ", event.device().values()))
                        .strip())
                .toList();
    }

    @Override
    public void close() {
        Optional.ofNullable(session).ifPresent(FormulaSession::close);
        drools.dispose();
    }

    static final class NoRules {
        static final KieBase BASE = Build.CLASSIC_CLOUD.rulebase("").kieBase();
    }
}
