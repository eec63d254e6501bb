package org.tagformula.cli.data.internal.merge;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.internal.merge.Sorter.Reading;

/** Sorted runs of readings in one temporary file, which leaves nothing behind. */
final class SpillFile implements Closeable {
    private static final int READ_BYTES = 16 << 10;
    private static final int HEAD_BYTES = Long.BYTES + Integer.BYTES + 1;
    private static final byte NULL = 0;
    private static final byte FALSE = 1;
    private static final byte TRUE = 2;
    private static final byte NUMBER = 3;
    private static final byte STRING = 4;

    private final FileChannel channel;
    private final List<Long> runStarts = new ArrayList<>();
    private ByteBuffer out = ByteBuffer.allocate(256 << 10);
    private long size;
    private long lastTime = Long.MAX_VALUE;

    SpillFile() {
        try {
            channel = FileChannel.open(
                    Files.createTempFile("formula-", ".sort"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Writes a sorted batch. One that follows on from the last extends its run, so a file in order is one run. */
    void append(List<Reading> batch) {
        if (batch.get(0).time() < lastTime) {
            runStarts.add(size);
        }
        lastTime = batch.get(batch.size() - 1).time();
        batch.forEach(this::write);
        flush();
    }

    private void write(Reading reading) {
        Object value = reading.value();
        int needed = HEAD_BYTES + Double.BYTES + (value instanceof String text ? 2 * text.length() : 0);
        if (out.remaining() < needed) {
            flush();
            out = out.capacity() < needed ? ByteBuffer.allocate(needed) : out;
        }
        out.putLong(reading.time()).putInt(reading.tag());
        if (value instanceof Double number) {
            out.put(NUMBER).putDouble(number);
        } else if (value instanceof String text) {
            out.put(STRING).putInt(text.length());
            for (int i = 0; i < text.length(); i++) {
                out.putChar(text.charAt(i));
            }
        } else {
            out.put(value == null ? NULL : value.equals(true) ? TRUE : FALSE);
        }
    }

    private void flush() {
        try {
            out.flip();
            while (out.hasRemaining()) {
                size += channel.write(out, size);
            }
            out.clear();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    List<Iterator<Reading>> runs() {
        List<Iterator<Reading>> runs = new ArrayList<>();
        for (int i = 0; i < runStarts.size(); i++) {
            runs.add(new RunReader(runStarts.get(i), i + 1 < runStarts.size() ? runStarts.get(i + 1) : size));
        }
        return runs;
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static DataException failure(IOException cause) {
        return new DataException("cannot sort in " + System.getProperty("java.io.tmpdir") + ": " + cause.getMessage()
                + ". Name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
    }

    private final class RunReader implements Iterator<Reading> {
        private final ByteBuffer in = ByteBuffer.allocate(READ_BYTES).limit(0);
        private final long end;
        private long position;

        RunReader(long start, long end) {
            position = start;
            this.end = end;
        }

        @Override
        public boolean hasNext() {
            return in.hasRemaining() || position < end;
        }

        @Override
        public Reading next() {
            long time = need(HEAD_BYTES).getLong();
            int tag = in.getInt();
            Object value = switch (in.get()) {
                case NUMBER -> need(Double.BYTES).getDouble();
                case STRING -> string();
                case TRUE -> true;
                case FALSE -> false;
                default -> null;
            };
            return new Reading(time, tag, value);
        }

        private String string() {
            char[] text = new char[need(Integer.BYTES).getInt()];
            for (int i = 0; i < text.length; i++) {
                text[i] = need(Character.BYTES).getChar();
            }
            return new String(text);
        }

        private ByteBuffer need(int bytes) {
            try {
                while (in.remaining() < bytes) {
                    in.compact().limit((int) Math.min(in.capacity(), in.position() + end - position));
                    int read = channel.read(in, position);
                    if (read <= 0) {
                        throw new EOFException("the temporary file was cut short");
                    }
                    position += read;
                    in.flip();
                }
                return in;
            } catch (IOException e) {
                throw failure(e);
            }
        }
    }
}
