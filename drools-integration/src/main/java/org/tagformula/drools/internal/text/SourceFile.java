package org.tagformula.drools.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Diagnostic;

/**
 * A text to which diagnostics can point.
 *
 * @param name the path as the user gave it, or a description of where the text came from
 */
public record SourceFile(String name, String text) {
    private static final int LARGEST_BYTES = 256 << 20;

    /**
     * Reads a file.
     *
     * @throws UncheckedIOException with a message fit for users
     */
    public static byte[] bytesOf(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(LARGEST_BYTES + 1);
            if (bytes.length > LARGEST_BYTES) {
                throw new IOException("it is larger than 256 MB");
            }
            return bytes;
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException
                    ? "there is no such file"
                    : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new UncheckedIOException("cannot read " + file + ": " + cause, e);
        }
    }

    /** Decodes UTF-8, UTF-16 or UTF-32, marked or not. Anything else is read as Windows-1252, with a warning. */
    public static SourceFile decode(String name, byte[] bytes, List<Diagnostic> problems) {
        Charset charset = unicodeCharset(bytes);
        try {
            return of(name, charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            SourceFile file = of(name, new String(bytes, Charset.forName("windows-1252")));
            int first = IntStream.range(0, file.text.length())
                    .filter(i -> file.text.charAt(i) > 127)
                    .findFirst()
                    .orElse(0);
            problems.add(file.warning(
                    first,
                    first + 1,
                    "the file is not " + charset + ", so it is read as Windows-1252",
                    "save it as UTF-8"));
            return file;
        }
    }

    /** Drops byte-order marks and a DOS end-of-file mark, and makes every line end in a line feed. */
    public static SourceFile of(String name, String text) {
        return new SourceFile(
                name,
                text.replaceFirst("^\uFEFF+", "")
                        .replaceFirst("\u001a\\z", "")
                        .replace("\r\n", "\n")
                        .replace('\r', '\n'));
    }

    private static Charset unicodeCharset(byte[] bytes) {
        if (bytes.length < 4) {
            return StandardCharsets.UTF_8;
        }
        if (bytes[0] == 0 && bytes[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes[2] == 0 && bytes[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        if (bytes[0] == 0 || bytes[0] == (byte) 0xFE) {
            return StandardCharsets.UTF_16BE;
        }
        return bytes[1] == 0 || bytes[0] == (byte) 0xFF ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }

    public Diagnostic error(int start, int end, String message, @Nullable String fix) {
        return new Diagnostic(Diagnostic.Severity.ERROR, name, text, start, end, message, fix);
    }

    public Diagnostic warning(int start, int end, String message, @Nullable String fix) {
        return new Diagnostic(Diagnostic.Severity.WARNING, name, text, start, end, message, fix);
    }

    public int lineStart(int offset) {
        return text.lastIndexOf('\n', offset - 1) + 1;
    }

    public int lineEnd(int offset) {
        int end = text.indexOf('\n', offset);
        return end < 0 ? text.length() : end;
    }

    /** Returns the offset of a line counted from 1, or of the last line if there are fewer. */
    public int offsetOfLine(int line) {
        int offset = 0;
        for (int i = 1; i < line && lineEnd(offset) < text.length(); i++) {
            offset = lineEnd(offset) + 1;
        }
        return offset;
    }
}
