package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tagformula.drools.Rig.minute;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.state.StateStore;

/** Every later release must open the file that the first one wrote. Never write that file anew. */
class StateVersion1Test {
    private static final Rulebase RULES = Rig.rulebase("""
            rule drop when $f : formula(maxChange(tagValue("depth"), 2h))
            then log.add($f.getValue() + " " + $f.isRestored()); end
            """, """
            tags: {"{p}/flow": {maxAge: 4h}}
            conditions:
              high:
                when: conditionHoldsFor(tagValue("{p}/flow") > 10, 5m)
                severity: alarm
                message: "High flow on #{device['p']}"
              wide: {when: 'maxChange(tagValue("level"), 1d) > 1000'}
            """);

    @TempDir
    Path folder;

    private Path fixture() throws IOException {
        Path copy = Files.createDirectory(folder.resolve("fixture"));
        try (InputStream saved = getClass().getResourceAsStream("/state-v1/state.log")) {
            Files.copy(saved, copy.resolve("state.log"));
        }
        return copy;
    }

    /** The history that the fixture holds. */
    private Path fresh() {
        Path fresh = folder.resolve("fresh");
        try (Rig rig = new Rig()) {
            rig.options
                    .stateStore(StateStore.directory(fresh))
                    .saveInterval(Duration.ofDays(1))
                    .drainTimeout(Duration.ZERO)
                    .keepHistoryFor(Duration.ZERO)
                    .subscribe("pager", event -> {
                        throw new IOException("no route");
                    });
            rig.start(RULES).at(0, "A/flow", 11, "B/flow", 11, "mode", "Süd", "running", true, "gone", null);
            for (int now = 0; now < 100; now++) {
                rig.at(now, "level", now, "depth", -now);
                switch (now) {
                    case 6 -> rig.session.shelve("high", Map.of("p", "B"), minute(110));
                    case 7 -> rig.at(now, "B/flow", 9, "C/flow", 11);
                    case 8 ->
                        rig.session.acknowledge(
                                rig.session.notifications().get(0).getId());
                    case 14 -> rig.at(now, "C/flow", 9);
                    case 97 -> rig.at(now, "D/flow", 11);
                    default -> {}
                }
            }
            rig.session.accept(minute(101), Map.of("level", 1_000.5));
        }
        return fresh;
    }

    private static Set<String> kindsIn(Path directory) throws IOException {
        Set<String> kinds = new TreeSet<>();
        try (StateStore store = StateStore.directory(directory)) {
            store.load((key, bytes) -> kinds.add(key.replaceAll("\\d", "")));
        }
        return kinds;
    }

    @Test
    void hasEveryKindOfRecord() throws IOException {
        assertThat(kindsIn(fresh()))
                .containsExactly("c", "e", "f", "i", "n", "o", "r", "t", "wh", "wl")
                .isEqualTo(kindsIn(fixture()));
    }

    @Test
    void aChannelTakesOverWhatWaitedForTheSubscriberOfItsName() throws IOException {
        Path directory = fixture();
        Receiver down = new Receiver();
        down.works = false;
        Receiver pager = new Receiver();
        for (Receiver receiver : List.of(down, pager)) {
            try (Rig rig = new Rig()) {
                rig.options
                        .stateStore(StateStore.directory(directory))
                        .drainTimeout(Duration.ZERO)
                        .subscribe("pager", receiver);
                rig.start(RULES, minute(99)).session.fire();
                assertThat(rig.session.awaitDelivery(Duration.ofSeconds(receiver.works ? 20 : 0)))
                        .isEqualTo(receiver.works);
            }
        }
        assertThat(pager.heard()).containsExactly("raised high A", "raised high B", "raised high C", "cleared high C");
    }

    @Test
    void eventsThatHaveLostTheirReadersAreRefused() throws IOException {
        Path directory = fixture();
        try (StateStore store = StateStore.directory(directory)) {
            store.load((key, bytes) -> {});
            store.save(Collections.singletonMap("o0", null));
        }
        SessionBuilder options = TagFormula.session().stateStore(StateStore.directory(directory));

        assertThatThrownBy(() -> options.start(RULES)).hasMessageContaining("o0 is missing");
    }

    @Test
    void twoRecordsOfOneThingAreRefused() throws IOException {
        Map<String, byte[]> records = new HashMap<>();
        try (StateStore store = StateStore.directory(fixture())) {
            store.load(records::put);
        }
        records.keySet().stream().filter(key -> key.matches("[fi].*")).forEach(key -> {
            MemoryStore store = new MemoryStore();
            String twin = key.charAt(0) + "999";
            byte[] bytes = records.get(key).clone();
            CRC32C crc = new CRC32C();
            crc.update(twin.getBytes(StandardCharsets.US_ASCII));
            crc.update(bytes, 0, bytes.length - 4);
            ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue());
            store.records.putAll(records);
            store.records.put(twin, bytes);

            assertThatThrownBy(() -> TagFormula.session().stateStore(store).start(RULES))
                    .hasMessageFindingMatch("two records|does not fit");
        });
    }

    @Test
    void opensWhole() throws IOException {
        List<NotificationEvent> paged = new CopyOnWriteArrayList<>();
        try (Rig rig = new Rig()) {
            rig.options.stateStore(StateStore.directory(fixture())).subscribe("pager", paged::add);
            rig.start(RULES, minute(100)).at(100);

            assertThat(Stream.of("A/flow", "mode", "running", "gone").map(rig.session::value))
                    .containsExactly(11.0, "Süd", true, null);
            assertThat(rig.session.notifications()).singleElement().satisfies(raised -> {
                assertThat(raised.getMessage()).isEqualTo("High flow on A");
                assertThat(raised.getSeverity()).isEqualTo(Severity.ALARM);
                assertThat(raised.getRaisedAt()).isEqualTo(minute(5));
                assertThat(raised.isAcknowledged()).isTrue();
                assertThat(raised.getExplanation().toString()).contains("A/flow");
            });
            assertThat(rig.at(122).log).containsExactly("99.0 true", "98.0 false", "97.0 false");
            assertThat(rig.told()).containsExactly("101 raised wide", "102 raised high D", "7 cleared high B");
            assertThat(rig.at(240).session.value("A/flow")).isNull();
            assertThat(rig.faults).isEmpty();
        }
        assertThat(paged.subList(0, 4))
                .extracting(event -> event.kind() + " " + event.device().get("p") + " " + event.time())
                .containsExactlyInAnyOrder(
                        "RAISED A " + minute(5),
                        "RAISED B " + minute(5),
                        "RAISED C " + minute(12),
                        "CLEARED C " + minute(14));
        assertThat(paged).hasSize(7);
    }
}
