package org.tagformula.cli.data;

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

/** Decodes a text file. Bytes that are not UTF-8 are Windows-1252, which also serves a file that mixes the two. */
final class Decoder extends Reader {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final String WESTERN_CHARACTERS = westernCharacters();

    /** Western words have no longer run of accented letters; Cyrillic, Greek and East Asian words are nothing else. */
    private static final int LONGEST_WESTERN_RUN = 3;

    private final InputStream in;
    private final Scan scan;
    private final CharsetDecoder decoder;
    private final boolean guessing;
    private final ByteBuffer bytes = ByteBuffer.allocate(64 << 10).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(64 << 10).limit(0);
    private boolean started;
    private boolean ended;
    private boolean western;

    Decoder(DataFile file, String work, Scan scan) throws IOException {
        Charset known = scan.options.encoding != null ? scan.options.encoding : marked(file);
        this.scan = scan;
        guessing = known == null;
        decoder = (known == null ? StandardCharsets.UTF_8 : known).newDecoder();
        in = file.stream(work);
    }

    private static @Nullable Charset marked(DataFile file) throws IOException {
        if (file.startsWith(0xFF, 0xFE, 0, 0) || file.startsWith(0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        byte[] head = file.head(400);
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (file.startsWith(0xFF, 0xFE) || zeros[1] - zeros[0] > head.length / 4) {
            return StandardCharsets.UTF_16LE;
        }
        return file.startsWith(0xFE, 0xFF) || zeros[0] - zeros[1] > head.length / 4 ? StandardCharsets.UTF_16BE : null;
    }

    private static String westernCharacters() {
        byte[] all = new byte[256];
        for (int i = 0; i < all.length; i++) {
            all[i] = (byte) i;
        }
        return new String(all, WESTERN);
    }

    /** Names the encoding of what has been read so far. */
    String encoding() {
        return western ? "Windows-1252 assumed (--encoding)" : decoder.charset().name();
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

    private void fill() throws IOException {
        bytes.compact();
        int wanted = bytes.remaining();
        int read = in.readNBytes(bytes.array(), bytes.position(), wanted);
        ended = read < wanted;
        bytes.position(bytes.position() + read).flip();
        chars.clear();
        for (CoderResult result = decoder.decode(bytes, chars, ended);
                result.isError() && chars.hasRemaining();
                result = decoder.decode(bytes, chars, ended)) {
            takeStrayByte();
        }
        chars.flip();
        if (!started && chars.hasRemaining() && chars.get(0) == '\uFEFF') {
            chars.position(1);
        }
        started = true;
    }

    private void takeStrayByte() {
        if (!guessing) {
            throw new DataException(scan.file + ": is damaged, or is not " + decoder.charset()
                    + " text. Name its encoding with --encoding");
        }
        int run = 0;
        while (run <= LONGEST_WESTERN_RUN && run < bytes.remaining() && bytes.get(bytes.position() + run) < 0) {
            run++;
        }
        if (run > LONGEST_WESTERN_RUN) {
            throw new DataException(
                    scan.file
                            + ": the encoding is neither UTF-8, UTF-16 nor, it seems, Windows-1252. Name it with --encoding, such as windows-1251, GBK or Shift_JIS");
        }
        western = true;
        chars.put(WESTERN_CHARACTERS.charAt(bytes.get() & 0xFF));
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
