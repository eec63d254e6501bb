package org.tagformula.core.internal.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class EncoderTest {
    @Test
    void everyFieldReadsBackAndTheBytesAreFixed() {
        List<Long> integers = List.of(0L, -1L, 64L, Long.MIN_VALUE, Long.MAX_VALUE);
        List<Object> values = Arrays.asList(null, true, false, -0.0, "\u0000é\ud83d".repeat(40));
        Decoder decoder = new Decoder(new Encoder()
                .list(integers, Encoder::integer)
                .list(values, Encoder::value)
                .optional(Instant.MIN, Encoder::instant)
                .optional(null, Encoder::text)
                .toBytes());
        assertThat(decoder.list(Decoder::integer)).isEqualTo(integers);
        assertThat(decoder.list(Decoder::value)).isEqualTo(values);
        assertThat(decoder.optional(Decoder::instant)).isEqualTo(Instant.MIN);
        assertThat(decoder.optional(Decoder::text)).isNull();
        assertThatThrownBy(decoder::flag).hasMessageContaining("ends early");

        assertThat(new Encoder().integer(-65).text("A").number(2).toBytes())
                .asHexString()
                .isEqualTo("810102024000000000000000");
        assertThatThrownBy(new Decoder(new byte[] {4, 0})::text).hasMessageContaining("shorter than it says");
    }
}
