package org.tagformula.core.internal.state;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a record's fields. {@link Decoder} reads them back in the same order. */
public final class Encoder {
    static final int NULL = 0;
    static final int FALSE = 1;
    static final int TRUE = 2;
    static final int NUMBER = 3;
    static final int STRING = 4;

    private byte[] bytes = new byte[64];
    private int size;

    /** Writes seven bits to a byte, low bits first, with the sign in the lowest bit. */
    public Encoder integer(long value) {
        reserve(10);
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    public Encoder flag(boolean value) {
        return integer(value ? 1 : 0);
    }

    public Encoder number(double value) {
        reserve(Double.BYTES);
        long bits = Double.doubleToLongBits(value);
        for (int shift = 56; shift >= 0; shift -= 8) {
            bytes[size++] = (byte) (bits >>> shift);
        }
        return this;
    }

    /** Writes each UTF-16 unit as an integer, less 64 so that ASCII takes one byte. UTF-8 would lose a lone surrogate. */
    public Encoder text(String value) {
        integer(value.length());
        for (int i = 0; i < value.length(); i++) {
            integer(value.charAt(i) - 64L);
        }
        return this;
    }

    /** Writes a value of the language. */
    public Encoder value(@Nullable Object value) {
        if (value instanceof Double boxed) {
            return integer(NUMBER).number(boxed);
        }
        if (value instanceof Boolean truth) {
            return integer(truth ? TRUE : FALSE);
        }
        return value == null ? integer(NULL) : integer(STRING).text(value.toString());
    }

    public <T> Encoder optional(@Nullable T value, BiConsumer<Encoder, T> writer) {
        flag(value != null);
        if (value != null) {
            writer.accept(this, value);
        }
        return this;
    }

    public <T> Encoder list(Collection<T> items, BiConsumer<Encoder, T> writer) {
        integer(items.size());
        items.forEach(item -> writer.accept(this, item));
        return this;
    }

    public Encoder instant(Instant value) {
        return integer(value.getEpochSecond()).integer(value.getNano());
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, size);
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length * 2));
        }
    }
}
