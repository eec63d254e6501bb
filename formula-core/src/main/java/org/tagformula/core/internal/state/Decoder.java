package org.tagformula.core.internal.state;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;

/** Reads what an {@link Encoder} wrote. Bytes that cannot be that give an {@link IllegalArgumentException}. */
public final class Decoder {
    private final byte[] bytes;
    private final UnaryOperator<String> sharing;
    private int position;

    public Decoder(byte[] bytes) {
        this(bytes, 0, UnaryOperator.identity());
    }

    /** Starts at a position, and swaps each text for the equal one that {@code sharing} gives. */
    Decoder(byte[] bytes, int position, UnaryOperator<String> sharing) {
        this.bytes = bytes;
        this.position = position;
        this.sharing = sharing;
    }

    public long integer() {
        long rest = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = nextByte();
            rest |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return (rest >>> 1) ^ -(rest & 1);
            }
        }
        throw new IllegalArgumentException("a number in a record has no end");
    }

    public boolean hasMore() {
        return position < bytes.length;
    }

    public boolean flag() {
        return integer() != 0;
    }

    public double number() {
        long bits = 0;
        for (int i = 0; i < Double.BYTES; i++) {
            bits = (bits << 8) | nextByte();
        }
        return Double.longBitsToDouble(bits);
    }

    public String text() {
        char[] text = new char[count()];
        for (int i = 0; i < text.length; i++) {
            text[i] = (char) (integer() + 64);
        }
        return sharing.apply(new String(text));
    }

    public @Nullable Object value() {
        long kind = integer();
        if (kind == Encoder.NUMBER) {
            return Values.of(number());
        }
        if (kind == Encoder.STRING) {
            return text();
        }
        return kind == Encoder.NULL ? null : Boolean.valueOf(kind == Encoder.TRUE);
    }

    public <T> @Nullable T optional(Function<Decoder, T> reader) {
        return flag() ? reader.apply(this) : null;
    }

    public <T> List<T> list(Function<Decoder, T> reader) {
        return IntStream.range(0, count()).mapToObj(i -> reader.apply(this)).toList();
    }

    public Instant instant() {
        return Instant.ofEpochSecond(integer(), integer());
    }

    /** Reads how many things follow, each of which takes at least a byte. */
    public int count() {
        long count = integer();
        if (count < 0 || count > bytes.length - position) {
            throw new IllegalArgumentException("a record is shorter than it says");
        }
        return (int) count;
    }

    private int nextByte() {
        if (position == bytes.length) {
            throw new IllegalArgumentException("a record ends early");
        }
        return bytes[position++] & 0xFF;
    }
}
