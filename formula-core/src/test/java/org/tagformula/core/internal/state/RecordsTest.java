package org.tagformula.core.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private final Records records = new Records();

    private void add(String... keys) {
        for (String key : keys) {
            records.add(key, new Encoder().text("of " + key).text("common").toBytes());
        }
    }

    @Test
    void aKindComesInOrderOfNumberAndOnlyOnce() {
        add("t100", "c5", "t9", "t0", "t10");
        List<String> seen = new ArrayList<>();
        records.ofKind('t').forEach((id, record) -> seen.add(id + " " + record.text()));

        assertThat(seen).containsExactly("0 of t0", "9 of t9", "10 of t10", "100 of t100");
        assertThat(records.ofKind('t').isEmpty()).isFalse();
        assertThat(records.ofKind('e').isEmpty()).isTrue();
        assertThatThrownBy(() -> records.ofKind('t').forEach((id, record) -> {}))
                .isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aRecordCanBeReadUntilItIsTaken() {
        add("w7l2", "w7h2", "w17h0");

        assertThat(records.get("w7h2").text()).isEqualTo("of w7h2");
        assertThat(records.take("w7h2").text()).isEqualTo("of w7h2");
        assertThat(records.ofKind('w').keys()).containsExactlyInAnyOrder("w7l2", "w17h0");
        assertThatThrownBy(() -> records.get("w7h2")).hasMessage("the record w7h2 is missing");
        assertThatThrownBy(() -> records.get("n0")).hasMessage("the record n0 is missing");
    }

    @Test
    void recordsShareTheTextsThatTheyRepeat() {
        add("i1", "i2");
        List<String> texts = new ArrayList<>();
        records.ofKind('i').forEach((id, record) -> texts.addAll(List.of(record.text(), record.text())));

        assertThat(texts.get(3)).isEqualTo("common").isSameAs(texts.get(1));
    }
}
