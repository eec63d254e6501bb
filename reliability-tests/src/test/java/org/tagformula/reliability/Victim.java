package org.tagformula.reliability;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.drools.kiesession.rulebase.KnowledgeBaseFactory;
import org.kie.api.KieBase;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.TagFormula;
import org.tagformula.drools.state.StateStore;

/**
 * The process that {@link KillTest} kills. It runs a real-time session for each set-up, counts each device's tag up from
 * its restored value, and writes down every event that it is told. An odd count raises, and an even one clears.
 */
final class Victim {
    private static final int DEVICES = 4;

    enum Setup {
        DIRECTORY,
        POSTGRESQL,
        /** Broken on purpose: saves return before they are made, so events go out before they are durable. */
        TOLD_TOO_EARLY,
        /** Broken on purpose: an event counts as delivered before it is. */
        TICKED_OFF_TOO_EARLY
    }

    private final Setup setup;
    private final Path folder;
    private final OutputStream record;
    private final CountDownLatch told = new CountDownLatch(1);
    private final Deque<NotificationEvent> heldBack = new ArrayDeque<>();
    private final boolean lastRun;

    private Victim(Setup setup, Path root, boolean lastRun) throws IOException {
        this.setup = setup;
        this.folder = root.resolve(setup.name());
        this.record = new FileOutputStream(recordOf(root, setup).toFile(), true);
        this.lastRun = lastRun;
    }

    static Path recordOf(Path root, Setup setup) {
        return root.resolve(setup + ".txt");
    }

    /** Takes a folder, the database's address, whether only to deliver what is left, and the set-ups. */
    public static void main(String[] arguments) throws Exception {
        boolean lastRun = Boolean.parseBoolean(arguments[2]);
        KieBase rules = KnowledgeBaseFactory.newKnowledgeBase();
        Conditions conditions = Conditions.parse("conditions.yaml", """
                conditions:
                  odd: {when: "tagValue('{d}/n') % 2 == 1", message: "#{tag('{d}/n')}"}
                  held: {when: "conditionHoldsFor(tagValue('{d}/n') % 2 == 1, 8ms)", message: "#{tag('{d}/n')}"}
                """);
        System.out.println("opening");
        List<Victim> victims = new ArrayList<>();
        for (String setup : arguments[3].split(",")) {
            victims.add(new Victim(Setup.valueOf(setup), Path.of(arguments[0]), lastRun));
            victims.get(victims.size() - 1).start(rules, conditions, arguments[1]);
        }
        if (!lastRun) {
            for (Victim victim : victims) {
                victim.told.await();
            }
            System.out.println("running");
            // Ends with the test's process, should that end first.
            System.in.read();
        }
    }

    private void start(KieBase rules, Conditions conditions, String url) {
        FormulaSession session = TagFormula.session()
                .stateStore(
                        switch (setup) {
                            case POSTGRESQL -> StateStore.jdbc(Postgres.dataSource(url), "victim");
                            case TOLD_TOO_EARLY -> lagging(StateStore.directory(folder));
                            default -> StateStore.directory(folder);
                        })
                .onFault(fault -> write("fault " + fault.message().replace('\n', ' ')))
                .onNotification(event -> write("listener", event))
                .subscribe("pager", this::page)
                .attach(rules.newKieSession(), conditions);
        session.fire();
        long[] counts = IntStream.range(0, DEVICES)
                .mapToLong(device -> session.value(device + "/n") instanceof Double count ? count.longValue() : 0)
                .toArray();
        if (lastRun) {
            session.awaitDelivery(Duration.ofMinutes(1));
            session.close();
            session.kieSession().dispose();
            IntStream.range(0, DEVICES).forEach(device -> write("count " + device + " " + counts[device]));
        } else {
            Thread feeder = new Thread(() -> feed(session, counts));
            feeder.setDaemon(true);
            feeder.start();
        }
    }

    private static void feed(FormulaSession session, long[] counts) {
        for (Random random = new Random(counts[0]); ; LockSupport.parkNanos(random.nextInt(8_000_000))) {
            int device = random.nextInt(DEVICES);
            // In bursts, so that a tag has several readings at one instant.
            for (int left = random.nextInt(3); left >= 0; left--) {
                session.accept(device + "/n", ++counts[device]);
            }
        }
    }

    private void page(NotificationEvent event) {
        heldBack.add(event);
        while (heldBack.size() > (setup == Setup.TICKED_OFF_TOO_EARLY && !lastRun ? 100 : 0)) {
            write("pager", heldBack.remove());
        }
    }

    private static StateStore lagging(StateStore store) {
        Deque<Map<String, byte[]>> unsaved = new ArrayDeque<>();
        return new StateStore() {
            @Override
            public void load(BiConsumer<String, byte[]> records) throws IOException {
                store.load(records);
            }

            @Override
            public void save(Map<String, byte[]> changes) throws IOException {
                unsaved.add(changes);
                if (unsaved.size() > 5) {
                    store.save(unsaved.remove());
                }
            }
        };
    }

    private void write(String reader, NotificationEvent event) {
        write(String.join(
                " ",
                reader,
                event.condition(),
                event.device().get("d"),
                event.kind().name(),
                event.message(),
                event.eventId()));
        told.countDown();
    }

    /** One unbuffered write, which the system keeps whatever becomes of this process. */
    private void write(String line) {
        try {
            record.write((line + "\n").getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
