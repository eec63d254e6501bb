package org.tagformula.sparkplug.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The types of metrics, and how their values are read. A value that cannot be read throws {@link IllegalArgumentException}. */
enum DataType {
    UNKNOWN(0, null),
    INT8(1, null),
    INT16(2, null),
    INT32(3, null),
    INT64(4, null),
    UINT8(5, null),
    UINT16(6, null),
    UINT32(7, null),
    UINT64(8, null),
    FLOAT(9, null),
    DOUBLE(10, null),
    BOOLEAN(11, null),
    STRING(12, null),
    DATE_TIME(13, null),
    TEXT(14, null),
    UUID(15, null),
    DATA_SET(16, null),
    BYTES(17, null),
    FILE(18, null),
    TEMPLATE(19, null),
    INT8_ARRAY(22, INT8),
    INT16_ARRAY(23, INT16),
    INT32_ARRAY(24, INT32),
    INT64_ARRAY(25, INT64),
    UINT8_ARRAY(26, UINT8),
    UINT16_ARRAY(27, UINT16),
    UINT32_ARRAY(28, UINT32),
    UINT64_ARRAY(29, UINT64),
    FLOAT_ARRAY(30, FLOAT),
    DOUBLE_ARRAY(31, DOUBLE),
    BOOLEAN_ARRAY(32, BOOLEAN),
    STRING_ARRAY(33, STRING),
    DATE_TIME_ARRAY(34, DATE_TIME);

    private static final List<DataType> ALL = List.of(values());
    private static final int MOST_ELEMENTS = 1_000;
    /** A session's default, past which it would refuse the other readings of the message too. */
    private static final int LONGEST_STRING = 65_536;

    final int code;
    final @Nullable DataType element;

    DataType(int code, @Nullable DataType element) {
        this.code = code;
        this.element = element;
    }

    static DataType of(int code) {
        for (DataType type : ALL) {
            if (type.code == code) {
                return type;
            }
        }
        return UNKNOWN;
    }

    /** Returns whether a metric of this type is one tag. */
    boolean isScalar() {
        return code <= UUID.code;
    }

    /** Returns whether a value on the wire can be of this type. */
    boolean fits(Object wire) {
        return switch (this) {
            case UNKNOWN -> true;
            case FLOAT, DOUBLE -> wire instanceof Float || wire instanceof Double;
            case BOOLEAN -> wire instanceof Boolean;
            case STRING, TEXT, UUID -> wire instanceof String;
            case TEMPLATE -> wire instanceof Payload.Template;
            default -> isScalar() ? wire instanceof Integer || wire instanceof Long : wire instanceof byte[];
        };
    }

    /** Returns a tag's value. Only an integer needs its type to be understood. */
    Object scalar(Object wire) {
        if (wire instanceof Integer || wire instanceof Long) {
            return integer(((Number) wire).longValue());
        }
        if (wire instanceof Float number) {
            // Widened, 0.1f would be 0.10000000149, which is over a limit of 0.1.
            return Double.valueOf(number.toString());
        }
        if (wire instanceof String text && text.length() > LONGEST_STRING) {
            throw new IllegalArgumentException("its text is over " + LONGEST_STRING + " characters");
        }
        if (wire instanceof byte[]) {
            throw new IllegalArgumentException("a tag cannot hold a value of the type " + this);
        }
        return wire;
    }

    /** Encoders differ on whether a narrow negative number has its sign extended. */
    private double integer(long bits) {
        return switch (this) {
            case INT8 -> (byte) bits;
            case INT16 -> (short) bits;
            case INT32 -> (int) bits;
            // With no type it counts as signed, which is right for all but huge numbers and some narrow negative ones.
            case INT64, DATE_TIME, UNKNOWN -> (double) bits;
            case UINT8 -> (double) (bits & 0xFF);
            case UINT16 -> (double) (bits & 0xFFFF);
            case UINT32 -> (double) (bits & 0xFFFF_FFFFL);
            case UINT64 -> Double.parseDouble(Long.toUnsignedString(bits));
            default -> throw new IllegalArgumentException("an integer came for a metric of the type " + this);
        };
    }

    /** Returns the values of an array that has elements of this type. */
    List<Object> unpack(byte[] packed) {
        ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
        List<Object> values = new ArrayList<>();
        try {
            int bits = this == BOOLEAN && in.hasRemaining() ? in.getInt() : 0;
            while (this == BOOLEAN ? values.size() != bits : in.hasRemaining()) {
                if (values.size() == MOST_ELEMENTS) {
                    throw new IllegalArgumentException("its array has over " + MOST_ELEMENTS + " elements");
                }
                values.add(scalar(next(packed, in, values.size())));
            }
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("its array is cut short", e);
        }
        return values;
    }

    private Object next(byte[] packed, ByteBuffer in, int index) {
        return switch (this) {
            case INT8, UINT8 -> (int) in.get();
            case INT16, UINT16 -> (int) in.getShort();
            case INT32, UINT32 -> in.getInt();
            case FLOAT -> in.getFloat();
            case DOUBLE -> in.getDouble();
            case BOOLEAN -> (in.get(Integer.BYTES + index / 8) & (0x80 >> (index % 8))) != 0;
            case STRING -> {
                int start = in.position();
                int length = 0;
                while (in.get() != 0) {
                    length++;
                }
                yield new String(packed, start, length, StandardCharsets.UTF_8);
            }
            default -> in.getLong();
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
