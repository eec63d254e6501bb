package org.tagformula.drools.internal.outlet.store;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UTFDataFormatException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The format of a directory store's log. A header is followed by frames, one for each save. A frame's seal is written
 * only once the frame is on disk, which is how damage is told from a torn write: damage has a seal somewhere after it.
 *
 * <pre>
 * header: "TagFormula state" version:4 baseLength:8 crc:4
 * frame:  length:4 crc:4 (keyLength:2 key valueLength:4 value)*    a valueLength of -1 deletes
 * seal:   "SEAL" offsetOfThisSeal:8
 * </pre>
 */
final class LogFile {
    /**
     * What a log holds.
     *
     * @param length where its last whole frame's seal ends
     * @param baseLength how long it was when it was made; all of that must be whole
     */
    record Content(Map<String, byte[]> records, long length, long baseLength) {}

    static final int SEAL_BYTES = 12;

    private static final byte[] MAGIC = "TagFormula state".getBytes(StandardCharsets.US_ASCII);
    private static final int VERSION = 1;
    private static final int HEADER_BYTES = MAGIC.length + 16;
    private static final int FRAME_HEAD_BYTES = 8;
    private static final int SEAL = 0x5345414C;

    private static final int RECORDS_PER_BASE_FRAME = 10_000;

    private LogFile() {}

    /** Writes a whole log, and returns its length. */
    static long create(Path path, Map<String, byte[]> records) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            long length = HEADER_BYTES;
            file.setLength(length);
            Map<String, byte @Nullable []> frame = new HashMap<>();
            for (Iterator<Map.Entry<String, byte[]>> all = records.entrySet().iterator(); all.hasNext(); ) {
                Map.Entry<String, byte[]> record = all.next();
                frame.put(record.getKey(), record.getValue());
                if (frame.size() == RECORDS_PER_BASE_FRAME || !all.hasNext()) {
                    length = append(file, length, frame, false);
                    frame.clear();
                }
            }
            ByteBuffer header =
                    ByteBuffer.allocate(HEADER_BYTES).put(MAGIC).putInt(VERSION).putLong(length);
            file.seek(0);
            file.write(header.putInt(crc(header.array(), HEADER_BYTES - 4)).array());
            file.getFD().sync();
            return length;
        }
    }

    /** Writes a frame at an offset, over whatever a torn write left there, and returns the new length. */
    static long append(RandomAccessFile file, long offset, Map<String, byte @Nullable []> changes, boolean sync)
            throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream payload = new DataOutputStream(bytes);
        for (Map.Entry<String, byte @Nullable []> change : changes.entrySet()) {
            byte[] value = change.getValue();
            payload.writeUTF(change.getKey());
            payload.writeInt(value == null ? -1 : value.length);
            payload.write(value == null ? new byte[0] : value);
        }
        byte[] body = bytes.toByteArray();
        if (file.length() != offset) {
            file.setLength(offset);
        }
        file.seek(offset);
        file.write(ByteBuffer.allocate(FRAME_HEAD_BYTES + body.length)
                .putInt(body.length)
                .putInt(~crc(body, body.length))
                .put(body)
                .array());
        if (sync) {
            file.getFD().sync();
        }
        long sealAt = file.getFilePointer();
        file.write(ByteBuffer.allocate(SEAL_BYTES).putInt(SEAL).putLong(sealAt).array());
        return sealAt + SEAL_BYTES;
    }

    static Content read(Path path) throws IOException {
        long size = Files.size(path);
        Map<String, byte[]> records = new HashMap<>();
        long offset = HEADER_BYTES;
        long baseLength;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            baseLength = readHeader(in, path);
            for (byte[] body = readFrame(in, size - offset); body != null; body = readFrame(in, size - offset)) {
                apply(body, records, path, offset);
                in.readNBytes(SEAL_BYTES);
                offset += FRAME_HEAD_BYTES + body.length + SEAL_BYTES;
            }
        }
        if (offset < baseLength || hasSealAfter(path, offset)) {
            throw damaged(path, offset);
        }
        return new Content(records, offset, baseLength);
    }

    private static long readHeader(InputStream in, Path path) throws IOException {
        byte[] bytes = in.readNBytes(HEADER_BYTES);
        if (bytes.length < HEADER_BYTES || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new IOException(path + " is damaged, or is not a TagFormula state file");
        }
        ByteBuffer header = ByteBuffer.wrap(bytes).position(MAGIC.length);
        int version = header.getInt();
        long baseLength = header.getLong();
        if (version > VERSION) {
            throw new IOException(
                    path + " has format version " + version + ", which is newer than this release's " + VERSION);
        }
        if (header.getInt() != crc(bytes, HEADER_BYTES - 4)) {
            throw damaged(path, 0);
        }
        return baseLength;
    }

    /** Returns the next frame's body, or null if there is no whole one. The checksum is inverted so that zeros are none. */
    private static byte @Nullable [] readFrame(InputStream in, long left) throws IOException {
        if (left < FRAME_HEAD_BYTES) {
            return null;
        }
        ByteBuffer head = ByteBuffer.wrap(in.readNBytes(FRAME_HEAD_BYTES));
        int length = head.getInt();
        if (length < 0 || length > left - FRAME_HEAD_BYTES) {
            return null;
        }
        byte[] body = in.readNBytes(length);
        return head.getInt() == ~crc(body, length) ? body : null;
    }

    private static void apply(byte[] body, Map<String, byte[]> records, Path path, long offset) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(body));
        try {
            while (in.available() > 0) {
                String key = in.readUTF();
                int length = in.readInt();
                if (length > in.available()) {
                    throw damaged(path, offset);
                } else if (length < 0) {
                    records.remove(key);
                } else {
                    records.put(key, in.readNBytes(length));
                }
            }
        } catch (EOFException | UTFDataFormatException e) {
            throw damaged(path, offset);
        }
    }

    private static boolean hasSealAfter(Path path, long offset) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            in.skipNBytes(Math.min(offset, Files.size(path)));
            int mark = 0;
            long claimed = 0;
            long end = offset;
            for (int next = in.read(); next >= 0; next = in.read()) {
                mark = (mark << 8) | (int) (claimed >>> 56);
                claimed = (claimed << 8) | next;
                if (mark == SEAL && claimed == end + 1 - SEAL_BYTES) {
                    return true;
                }
                end++;
            }
            return false;
        }
    }

    private static IOException damaged(Path path, long offset) {
        return new IOException(path + " is damaged at or after byte " + offset);
    }

    private static int crc(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
