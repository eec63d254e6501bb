package org.tagformula.sparkplug.internal;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.sparkplug.internal.Payload.Metric;
import org.tagformula.sparkplug.internal.Payload.Template;

/** Sparkplug B's wire format. A case's label is a field's number, shifted, with its wire type. Other fields are skipped. */
final class Protobuf {
    private static final int MOST_BYTES = 16 << 20;
    private static final int MOST_METRICS = 100_000;
    private static final int DEEPEST = 16;
    private static final int BYTES_PER_METRIC = 100;

    private static final int VARINT = 0;
    private static final int FIXED_64 = 1;
    private static final int SIZED = 2;
    private static final int FIXED_32 = 5;

    private final CodedInputStream in;
    private int metricCount;

    private Protobuf(byte[] bytes) {
        if (bytes.length > MOST_BYTES) {
            throw new IllegalArgumentException("it is over 16 MiB");
        }
        in = CodedInputStream.newInstance(bytes);
    }

    /** Throws {@link IllegalArgumentException} with the cause if the bytes are no payload, or are over a limit. */
    static Payload read(byte[] bytes) {
        try {
            return new Protobuf(bytes).payload(true);
        } catch (IOException e) {
            throw new IllegalArgumentException("it is cut short, or is no Sparkplug B payload", e);
        }
    }

    static byte[] rebirthRequest(long now) {
        try {
            ByteArrayOutputStream metric = new ByteArrayOutputStream();
            CodedOutputStream out = CodedOutputStream.newInstance(metric);
            out.writeString(1, "Node Control/Rebirth");
            out.writeUInt64(3, now);
            out.writeUInt32(4, DataType.BOOLEAN.code);
            out.writeBool(14, true);
            out.flush();

            ByteArrayOutputStream payload = new ByteArrayOutputStream();
            out = CodedOutputStream.newInstance(payload);
            out.writeUInt64(1, now);
            out.writeByteArray(2, metric.toByteArray());
            out.flush();
            return payload.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Payload payload(boolean outermost) throws IOException {
        long time = Payload.NONE;
        int seq = Payload.NONE;
        List<Metric> metrics = new ArrayList<>();
        boolean compressed = false;
        byte[] body = {};
        for (int field = in.readTag(); field != 0; field = in.readTag()) {
            switch (field) {
                case 1 << 3 | VARINT -> time = time();
                case 2 << 3 | SIZED -> metrics.add(metric(0));
                case 3 << 3 | VARINT -> seq = (int) (in.readUInt64() & 0xFF);
                case 4 << 3 | SIZED -> compressed = in.readString().equals("SPBV1.0_COMPRESSED");
                case 5 << 3 | SIZED -> body = in.readByteArray();
                default -> skip(field);
            }
        }
        Payload payload =
                new Payload(time, seq, metrics, in.getTotalBytesRead() + (metricCount + 1) * BYTES_PER_METRIC);
        if (compressed && !outermost) {
            throw new IllegalArgumentException("it is compressed twice");
        }
        return compressed ? inflate(payload, body) : payload;
    }

    /** Eclipse Tahu and Ignition can wrap a compressed payload in another. */
    private static Payload inflate(Payload wrapper, byte[] body) throws IOException {
        boolean gzip = wrapper.valueOf("algorithm") instanceof String name && name.equalsIgnoreCase("gzip");
        InputStream packed = new ByteArrayInputStream(body);
        try (InputStream plain = gzip ? new GZIPInputStream(packed) : new InflaterInputStream(packed)) {
            Payload inner = new Protobuf(plain.readNBytes(MOST_BYTES + 1)).payload(false);
            int seq = inner.seq() == Payload.NONE ? wrapper.seq() : inner.seq();
            return new Payload(inner.time(), seq, inner.metrics(), inner.weight());
        }
    }

    private Metric metric(int depth) throws IOException {
        if (++metricCount > MOST_METRICS) {
            throw new IllegalArgumentException("it has over " + MOST_METRICS + " metrics");
        }
        String name = "";
        Long alias = null;
        long time = Payload.NONE;
        DataType type = DataType.UNKNOWN;
        boolean historical = false;
        boolean isNull = false;
        boolean good = true;
        Object value = null;
        int outer = enter();
        for (int field = in.readTag(); field != 0; field = in.readTag()) {
            switch (field) {
                case 1 << 3 | SIZED -> name = in.readString();
                case 2 << 3 | VARINT -> alias = in.readUInt64();
                case 3 << 3 | VARINT -> time = time();
                case 4 << 3 | VARINT -> type = DataType.of(in.readUInt32());
                case 5 << 3 | VARINT -> historical = in.readBool();
                case 7 << 3 | VARINT -> isNull = in.readBool();
                case 9 << 3 | SIZED -> good = hasGoodQuality();
                case 10 << 3 | VARINT -> value = in.readUInt32();
                case 11 << 3 | VARINT -> value = in.readUInt64();
                case 12 << 3 | FIXED_32 -> value = in.readFloat();
                case 13 << 3 | FIXED_64 -> value = in.readDouble();
                case 14 << 3 | VARINT -> value = in.readBool();
                case 15 << 3 | SIZED -> value = in.readString();
                // Bytes and arrays, a data set, and an extension.
                case 16 << 3 | SIZED, 17 << 3 | SIZED, 19 << 3 | SIZED -> value = in.readByteArray();
                case 18 << 3 | SIZED -> value = template(depth + 1);
                default -> skip(field);
            }
        }
        in.popLimit(outer);
        return new Metric(name, alias, time, type, historical, good && !isNull, value);
    }

    private Template template(int depth) throws IOException {
        if (depth > DEEPEST) {
            throw new IllegalArgumentException("its templates are nested over " + DEEPEST + " deep");
        }
        List<Metric> members = new ArrayList<>();
        boolean definition = false;
        int outer = enter();
        for (int field = in.readTag(); field != 0; field = in.readTag()) {
            switch (field) {
                case 2 << 3 | SIZED -> members.add(metric(depth));
                case 5 << 3 | VARINT -> definition = in.readBool();
                default -> skip(field);
            }
        }
        in.popLimit(outer);
        return new Template(members, definition);
    }

    /** Reads a metric's properties: a list of keys, and a list of values. */
    private boolean hasGoodQuality() throws IOException {
        int keys = 0;
        int position = Payload.NONE;
        List<Boolean> goodValues = new ArrayList<>();
        int outer = enter();
        for (int field = in.readTag(); field != 0; field = in.readTag()) {
            switch (field) {
                case 1 << 3 | SIZED -> {
                    position = in.readString().equalsIgnoreCase("Quality") ? keys : position;
                    keys++;
                }
                case 2 << 3 | SIZED -> goodValues.add(isGood(propertyValue()));
                default -> skip(field);
            }
        }
        in.popLimit(outer);
        return position == Payload.NONE || (position < goodValues.size() && goodValues.get(position));
    }

    /** Sparkplug's good is 192. OPC DA, which gateways pass on, has kinds of good up to 255. */
    private static boolean isGood(@Nullable Object quality) {
        return quality instanceof Long code
                ? code >= 192 && code <= 255
                : quality == null
                        || (quality instanceof String word && word.equalsIgnoreCase("good"))
                        || quality.equals(true);
    }

    private @Nullable Object propertyValue() throws IOException {
        Object value = null;
        int outer = enter();
        for (int field = in.readTag(); field != 0; field = in.readTag()) {
            switch (field) {
                case 3 << 3 | VARINT, 4 << 3 | VARINT -> value = in.readUInt64();
                case 5 << 3 | FIXED_32 -> value = (long) in.readFloat();
                case 6 << 3 | FIXED_64 -> value = (long) in.readDouble();
                case 7 << 3 | VARINT -> value = in.readBool();
                case 8 << 3 | SIZED -> value = in.readString();
                default -> skip(field);
            }
        }
        in.popLimit(outer);
        return value;
    }

    private long time() throws IOException {
        long time = in.readUInt64();
        return time > 0 ? time : Payload.NONE;
    }

    private int enter() throws IOException {
        return in.pushLimit(in.readRawVarint32());
    }

    private void skip(int field) throws IOException {
        // Sparkplug has no groups, and older releases of the library skip nested ones without a bound.
        int wireType = field & 7;
        if (wireType > SIZED && wireType != FIXED_32) {
            throw new IOException("wire type " + wireType);
        }
        in.skipField(field);
    }
}
