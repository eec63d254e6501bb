package org.tagformula.drools.internal.outlet.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.LiveChanges;

/**
 * A directory store's log, read one frame at a time; docs/state-format.md gives its bytes. A frame's seal is written
 * only once the frame is on disk, which is how damage is told from a torn write: damage has a seal somewhere after it.
 */
final class LogFile implements Closeable {
    /** Takes a change with its number in the log. The value is null for a delete, and lasts only for the call. */
    @FunctionalInterface
    interface Visitor {
        void visit(int number, String key, @Nullable ByteBuffer value) throws IOException;
    }

    @FunctionalInterface
    interface RecordConsumer {
        void accept(String key, byte[] value) throws IOException;
    }

    static final int SEAL_BYTES = 12;

    private static final byte[] MAGIC = "TagFormula state".getBytes(UTF_8);
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = MAGIC.length + 16;
    private static final int FRAME_HEAD_BYTES = 8;
    private static final int SEAL = 0x5345414C;
    private static final int BASE_FRAME_BYTES = 1 << 16;

    private final Path path;
    private final RandomAccessFile file;
    private ByteBuffer frame = ByteBuffer.allocate(BASE_FRAME_BYTES);

    /** After a scan, where the last whole frame's seal ends. */
    long length;
    /** After a scan, how long the log was when it was made; all of that must be whole. */
    long baseLength;

    /** Opens a log to read. It stays this log though a rewrite takes its name, and no interrupt closes it. */
    LogFile(Path path) throws IOException {
        this.path = path;
        this.file = new RandomAccessFile(path.toFile(), "r");
    }

    /** Writes a whole log with the records of an old one, or with none, and returns its length. */
    static long create(Path path, @Nullable Path old) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(HEADER_BYTES);
            if (old != null) {
                try (LogFile source = new LogFile(old)) {
                    source.copyRecords(file);
                }
            }
            ByteBuffer header =
                    ByteBuffer.allocate(HEADER_BYTES).put(MAGIC).putInt(VERSION).putLong(file.length());
            file.seek(0);
            file.write(header.putInt(crc(header.array(), 0, HEADER_BYTES - 4)).array());
            file.getFD().sync();
            return file.length();
        }
    }

    private void copyRecords(RandomAccessFile to) throws IOException {
        Map<String, byte @Nullable []> batch = new LinkedHashMap<>();
        int[] bytes = {0};
        forEachRecord((key, value) -> {
            batch.put(key, value);
            bytes[0] += key.length() + value.length;
            if (bytes[0] > BASE_FRAME_BYTES) {
                append(to, to.length(), batch, false);
                batch.clear();
                bytes[0] = 0;
            }
        });
        append(to, to.length(), batch, false);
    }

    /** Writes a frame at an offset, over whatever a torn write left there, and returns the new length. */
    static long append(RandomAccessFile file, long offset, Map<String, byte @Nullable []> changes, boolean sync)
            throws IOException {
        long size = 0;
        for (Map.Entry<String, byte @Nullable []> change : changes.entrySet()) {
            size += 6L
                    + change.getKey().getBytes(UTF_8).length
                    + (change.getValue() == null ? 0 : change.getValue().length);
        }
        ByteBuffer frame =
                ByteBuffer.allocate(Math.toIntExact(FRAME_HEAD_BYTES + size)).position(FRAME_HEAD_BYTES);
        changes.forEach((key, value) -> {
            byte[] name = key.getBytes(UTF_8);
            frame.putShort((short) name.length).put(name).putInt(value == null ? -1 : value.length);
            frame.put(value == null ? new byte[0] : value);
        });
        frame.putInt(0, (int) size).putInt(4, ~crc(frame.array(), FRAME_HEAD_BYTES, (int) size));
        if (file.length() != offset) {
            file.setLength(offset);
        }
        file.seek(offset);
        file.write(frame.array());
        if (sync) {
            file.getFD().sync();
        }
        long sealAt = file.getFilePointer();
        file.write(ByteBuffer.allocate(SEAL_BYTES).putInt(SEAL).putLong(sealAt).array());
        return sealAt + SEAL_BYTES;
    }

    /** Hands over each key's latest value, once the whole log is known to be sound. */
    void forEachRecord(RecordConsumer records) throws IOException {
        BitSet live = liveChanges();
        scan((number, key, value) -> {
            if (value != null && live.get(number)) {
                records.accept(key, copyOf(value));
            }
        });
    }

    private BitSet liveChanges() throws IOException {
        LiveChanges changes = new LiveChanges();
        scan((number, key, value) -> changes.add(key, value == null));
        return changes.numbers();
    }

    static byte[] copyOf(ByteBuffer value) {
        byte[] bytes = new byte[value.remaining()];
        value.get(bytes);
        return bytes;
    }

    /** Visits every change of the whole saves, in order. Saves may go on meanwhile. */
    void scan(Visitor visitor) throws IOException {
        long size = file.length();
        InputStream in = from(0);
        baseLength = readHeader(in);
        int number = 0;
        for (length = HEADER_BYTES; readFrame(in, size); length += FRAME_HEAD_BYTES + frame.limit() + SEAL_BYTES) {
            while (frame.hasRemaining()) {
                int keyLength = Short.toUnsignedInt(frame.getShort(skip(Short.BYTES)));
                String key = new String(frame.array(), skip(keyLength), keyLength, UTF_8);
                int bytes = frame.getInt(skip(Integer.BYTES));
                visitor.visit(number++, key, bytes < 0 ? null : ByteBuffer.wrap(frame.array(), skip(bytes), bytes));
            }
            in.readNBytes(SEAL_BYTES);
        }
        // The frame is tried again because the seal may be that of a save which has just replaced a torn one.
        if (length < baseLength || (hasSealBefore(size) && !readFrame(from(length), size))) {
            throw damaged(length);
        }
    }

    /** Passes over some bytes of the frame, and returns where they start. */
    private int skip(int bytes) throws IOException {
        if (bytes > frame.remaining()) {
            throw damaged(length);
        }
        return frame.position(frame.position() + bytes).position() - bytes;
    }

    private InputStream from(long offset) throws IOException {
        file.seek(offset);
        return new BufferedInputStream(new FileInputStream(file.getFD()));
    }

    private long readHeader(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(HEADER_BYTES);
        if (bytes.length < HEADER_BYTES || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new IOException(path + " is damaged, or is not a TagFormula state file");
        }
        ByteBuffer header = ByteBuffer.wrap(bytes).position(MAGIC.length);
        int version = header.getInt();
        long base = header.getLong();
        if (version > VERSION) {
            throw new IOException(
                    path + " has format version " + version + ", which is newer than this release's " + VERSION);
        }
        if (header.getInt() != crc(bytes, 0, HEADER_BYTES - 4)) {
            throw damaged(0);
        }
        return base;
    }

    /** Reads the next frame's body, if there is a whole one. The checksum is inverted so that zeros are none. */
    private boolean readFrame(InputStream in, long size) throws IOException {
        ByteBuffer head = ByteBuffer.wrap(in.readNBytes(FRAME_HEAD_BYTES));
        int bytes = head.limit() < FRAME_HEAD_BYTES ? -1 : head.getInt();
        if (bytes < 0 || bytes > size - length - FRAME_HEAD_BYTES) {
            return false;
        }
        frame = bytes > frame.capacity()
                ? ByteBuffer.allocate(bytes)
                : frame.clear().limit(bytes);
        return in.readNBytes(frame.array(), 0, bytes) == bytes && head.getInt() == ~crc(frame.array(), 0, bytes);
    }

    private boolean hasSealBefore(long size) throws IOException {
        InputStream in = from(length);
        int mark = 0;
        long claimed = 0;
        for (long end = length + 1; end <= size; end++) {
            mark = (mark << 8) | (int) (claimed >>> 56);
            claimed = (claimed << 8) | (in.read() & 0xFF);
            if (mark == SEAL && claimed == end - SEAL_BYTES) {
                return true;
            }
        }
        return false;
    }

    private IOException damaged(long offset) {
        return new IOException(path + " is damaged at or after byte " + offset);
    }

    private static int crc(byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
