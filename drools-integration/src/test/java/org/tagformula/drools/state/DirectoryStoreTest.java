package org.tagformula.drools.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    void aSecondUserIsRefusedAndAVanishedLogIsNoticed() throws IOException {
        try (StateStore first = StateStore.directory(folder)) {
            first.load((key, bytes) -> {});
            first.save(Map.of("a", new byte[1]));
            assertThatThrownBy(this::load).hasMessageContaining("is using it");
            Files.delete(log());
            assertThatThrownBy(() -> first.save(Map.of("a", new byte[1]))).hasMessageContaining("deleted");
        }
    }
}
