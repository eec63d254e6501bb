package org.tagformula.drools.internal.outlet.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.simple.SimpleLogger;
import org.tagformula.drools.state.StateStore;

class DirectoryStoreTest {
    @TempDir
    Path folder;

    private Map<String, String> load() throws IOException {
        Map<String, String> records = new HashMap<>();
        try (StateStore store = StateStore.directory(folder)) {
            store.load((key, bytes) -> records.put(key, new String(bytes, StandardCharsets.UTF_8)));
        }
        return records;
    }

    private byte[] save(String key, String value) throws IOException {
        try (StateStore store = StateStore.directory(folder)) {
            store.load((same, bytes) -> {});
            store.save(Collections.singletonMap(key, value == null ? null : value.getBytes(StandardCharsets.UTF_8)));
        }
        return Files.readAllBytes(log());
    }

    private Path log() {
        return folder.resolve("state.log");
    }

    @Test
    void aLastWriteTornAnywhereIsRecoveredFrom() throws IOException {
        int before = save("a", "1").length;
        byte[] whole = save("a", "2");
        for (int length = before; length < whole.length; length++) {
            for (int zeros : new int[] {0, 100}) {
                Files.write(log(), Arrays.copyOf(Arrays.copyOf(whole, length), length + zeros));
                save("b", "3");
                assertThat(load())
                        .isEqualTo(Map.of("a", length < whole.length - LogFile.SEAL_BYTES ? "1" : "2", "b", "3"));
            }
        }
    }

    @Test
    void aChangedByteAnywhereIsRefusedOrHarmless() throws IOException {
        save("a", "1");
        byte[] whole = save("b", "2");
        int refused = 0;
        for (int i = 0; i < whole.length; i++) {
            byte[] damaged = whole.clone();
            damaged[i] ^= 0x10;
            Files.write(log(), damaged);
            try {
                assertThat(load()).isEqualTo(Map.of("a", "1", "b", "2"));
            } catch (IOException e) {
                assertThat(e).hasMessageFindingMatch("damaged|newer");
                refused++;
            }
            assertThat(log()).hasBinaryContent(damaged);
        }
        assertThat(refused).isEqualTo(whole.length - 2 * LogFile.SEAL_BYTES);
    }

    @Test
    void theLogIsRewrittenBeforeItOutgrowsItsRecords() throws IOException {
        save("kept", "1");
        save("gone", "1");
        save("gone", null);
        try (StateStore store = StateStore.directory(folder)) {
            store.load((key, bytes) -> {});
            for (int i = 0; i < 30; i++) {
                store.save(Map.of("big", new byte[1 << 20]));
            }
        }
        assertThat(Files.size(log())).isLessThan(8 << 20);
        assertThat(load()).containsOnlyKeys("kept", "big");
    }

    @Test
    void randomSavesAreLoadedAndReadBackAsAMapWouldHaveThem() throws IOException {
        Random random = new Random(1);
        Map<String, byte[]> expected = new HashMap<>();
        for (int run = 0; run < 6; run++) {
            try (DirectoryStore store = new DirectoryStore(folder)) {
                Map<String, byte[]> loaded = new HashMap<>();
                store.load((key, bytes) -> assertThat(loaded.put(key, bytes)).isNull());
                assertThat(loaded).hasSameSizeAs(expected).containsAllEntriesOf(expected);
                for (int save = 0; save < 10; save++) {
                    Map<String, byte[]> changes = randomChanges(random);
                    store.save(changes);
                    changes.forEach((key, bytes) -> expected.compute(key, (same, old) -> bytes));
                }
                Set<String> keys = randomChanges(random).keySet();
                Map<String, byte[]> found = store.read(keys);
                assertThat(keys)
                        .containsAll(found.keySet())
                        .allSatisfy(key -> assertThat(found.get(key)).isEqualTo(expected.get(key)));
            }
        }
    }

    private static Map<String, byte[]> randomChanges(Random random) {
        Map<String, byte[]> changes = new HashMap<>();
        for (int i = random.nextInt(400); i > 0; i--) {
            byte[] value = new byte[1 + random.nextInt(random.nextInt(100) == 0 ? 200_000 : 100)];
            random.nextBytes(value);
            changes.put("e" + random.nextInt(1_000), random.nextInt(4) == 0 ? null : value);
        }
        return changes;
    }

    @Test
    void aReadDuringSavesAndRewritesSeesWholeSavesAndNeverAnOlderOne() throws IOException {
        try (DirectoryStore store = new DirectoryStore(folder)) {
            store.load((key, bytes) -> {});
            assertThat(store.read(Set.of("a"))).isEmpty();
            saveRound(store, 0);
            CompletableFuture<Void> saves = CompletableFuture.runAsync(() -> {
                for (int round = 1; round <= 200; round++) {
                    saveRound(store, round);
                }
            });
            int seen = 0;
            for (boolean last = false; !last; ) {
                last = saves.isDone();
                Map<String, byte[]> found = store.read(Set.of("a", "b"));
                assertThat(found).containsOnlyKeys("a", "b").containsEntry("b", found.get("a"));
                int round = ByteBuffer.wrap(found.get("a")).getInt();
                assertThat(round).isGreaterThanOrEqualTo(seen);
                seen = round;
            }
            saves.join();
            assertThat(seen).isEqualTo(200);
        }
    }

    private static void saveRound(StateStore store, int round) {
        byte[] value = ByteBuffer.allocate(Integer.BYTES).putInt(round).array();
        try {
            store.save(Map.of("a", value, "big", new byte[200_000], "b", value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aReadPassesOverATornSaveAndRefusesADamagedOne() throws IOException {
        save("a", "1");
        byte[] whole = save("a", "2");
        try (DirectoryStore store = new DirectoryStore(folder)) {
            store.load((key, bytes) -> {});
            Files.write(log(), Arrays.copyOf(whole, whole.length - LogFile.SEAL_BYTES - 1));
            assertThat(store.read(Set.of("a"))).containsEntry("a", new byte[] {'1'});

            whole[whole.length - LogFile.SEAL_BYTES - 1] ^= 1;
            Files.write(log(), whole);
            assertThatThrownBy(() -> store.read(Set.of("a"))).hasMessageContaining("damaged");
        }
    }

    @Test
    void aSecondUserIsRefusedAndAVanishedLogIsNoticed() throws IOException {
        try (StateStore first = StateStore.directory(folder)) {
            first.load((key, bytes) -> {});
            first.save(Map.of("a", new byte[1]));
            assertThatThrownBy(this::load).hasMessageContaining("is using it");
            Files.delete(log());
            assertThatThrownBy(() -> first.save(Map.of("a", new byte[1]))).hasMessageContaining("deleted");
        }
    }

    @Test
    void anInterruptedThreadLoadsAndSavesAndStaysInterrupted() throws IOException {
        Thread.currentThread().interrupt();
        try {
            save("a", "1");
            assertThat(load()).isEqualTo(Map.of("a", "1"));
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLogThatCannotBeLookedAtIsNotTakenForNone() throws IOException {
        Files.createSymbolicLink(log(), log());

        assertThatThrownBy(this::load).isInstanceOf(IOException.class).hasMessageContaining("state.log");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theDirectoryMayBeALink(@TempDir Path elsewhere) throws IOException {
        save("a", "1");
        folder = Files.createSymbolicLink(elsewhere.resolve("link"), folder);

        assertThat(load()).containsOnlyKeys("a");
    }

    @Test
    void aSecondCopyOfTheLibraryIsRefusedAndLeavesOtherProcessesLockedOut() throws Exception {
        URL[] library = Stream.of(StateStore.class, Logger.class, SimpleLogger.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (StateStore first = StateStore.directory(folder);
                URLClassLoader copy = new URLClassLoader(library, ClassLoader.getPlatformClassLoader())) {
            first.load((key, bytes) -> {});
            Class<?> type = copy.loadClass(StateStore.class.getName());
            Throwable refusal;
            try (AutoCloseable second =
                    (AutoCloseable) type.getMethod("directory", Path.class).invoke(null, folder)) {
                refusal = catchThrowable(
                        () -> type.getMethod("load", BiConsumer.class).invoke(second, (Object) null));
            }

            assertThat(loadInAnotherProcess()).contains("another process is using it");
            assertThat(refusal).hasRootCauseInstanceOf(OverlappingFileLockException.class);
            assertThat(refusal.getCause()).hasMessage("another session in this process is using it");
        }
    }

    private String loadInAnotherProcess() throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Loader.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    static final class Loader {
        public static void main(String[] arguments) throws IOException {
            StateStore.directory(Path.of(arguments[0])).load((key, bytes) -> {});
        }
    }
}
