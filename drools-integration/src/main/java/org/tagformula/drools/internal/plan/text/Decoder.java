package org.tagformula.drools.internal.plan.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a user's file: UTF-8, UTF-16 or UTF-32, marked or not. A byte that does not fit is a stray, and is read as
 * Windows-1252, which serves a file in that code page and one that mixes it with UTF-8.
 */
public final class Decoder extends Reader {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final int BUFFER = 16 << 10;
    private static final int SAMPLE_BYTES = 400;

    /** Western words have no longer run of accented letters; Cyrillic, Greek and East Asian words are nothing else. */
    private static final int LONGEST_WESTERN_RUN = 3;

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final Strays strays;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).limit(0);
    private long decoded;
    private boolean ended;

    /** Hears of each stray byte, and may throw to refuse the file. */
    @FunctionalInterface
    public interface Strays {
        /**
         * Is told of one.
         *
         * @param offset how many characters come before it
         * @param foreign whether it begins a run that suggests another script
         */
        void at(long offset, Charset expected, boolean foreign);
    }

    /** Takes the encoding from the first bytes, unless one is given. */
    public Decoder(InputStream in, @Nullable Charset given, Strays strays) throws IOException {
        this.in = in;
        this.strays = strays;
        readBytes();
        decoder = (given != null ? given : unicodeCharset()).newDecoder();
    }

    public Charset charset() {
        return decoder.charset();
    }

    private Charset unicodeCharset() {
        int length = Math.min(bytes.limit(), SAMPLE_BYTES);
        int start = length < 4 ? -1 : bytes.getInt(0);
        if (start == 0xFFFE0000 || (start != 0 && start << 8 == 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (start == 0xFEFF || (start != 0 && start >>> 8 == 0)) {
            return Charset.forName("UTF-32BE");
        }
        // Latin letters and digits have a zero in every other byte.
        int oddZeros = 0;
        for (int i = 0; i < length; i++) {
            oddZeros += bytes.get(i) != 0 ? 0 : i % 2 == 1 ? 1 : -1;
        }
        int mark = length < 2 ? 0 : bytes.getChar(0);
        if (mark == 0xFFFE || oddZeros > length / 4) {
            return StandardCharsets.UTF_16LE;
        }
        return mark == 0xFEFF || -oddZeros > length / 4 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended && !bytes.hasRemaining()) {
                return -1;
            }
            fill();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    private void readBytes() throws IOException {
        bytes.compact();
        int wanted = bytes.remaining();
        int read = ended ? 0 : in.readNBytes(bytes.array(), bytes.position(), wanted);
        ended |= read < wanted;
        bytes.position(bytes.position() + read).flip();
    }

    private void fill() throws IOException {
        readBytes();
        chars.clear();
        for (CoderResult result = decoder.decode(bytes, chars, ended);
                result.isError() && chars.hasRemaining();
                result = decoder.decode(bytes, chars, ended)) {
            takeStray();
        }
        chars.flip();
        if (decoded == 0 && isMarked()) {
            chars.position(1);
        }
        decoded += chars.remaining();
    }

    /** Whether the characters of the first fill begin with a byte-order mark. */
    private boolean isMarked() {
        return chars.array()[0] == '\uFEFF' && chars.hasRemaining();
    }

    private void takeStray() {
        int run = 0;
        while (run <= LONGEST_WESTERN_RUN && run < bytes.remaining() && bytes.get(bytes.position() + run) < 0) {
            run++;
        }
        strays.at(
                decoded + chars.position() - (decoded == 0 && isMarked() ? 1 : 0),
                charset(),
                run > LONGEST_WESTERN_RUN);
        chars.put(new String(new byte[] {bytes.get()}, WESTERN));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
