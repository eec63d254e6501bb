package org.tagformula.drools.internal.plan.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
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

    /** Decodes as {@link Decoder} does, with a warning at the first byte that it reads as Windows-1252. */
    public static SourceFile decode(String name, byte[] bytes, List<Diagnostic> problems) {
        long[] firstStray = {Long.MAX_VALUE};
        Decoder.Strays strays = (offset, expected, foreign) -> firstStray[0] = Math.min(firstStray[0], offset);
        try (Decoder decoder = new Decoder(new ByteArrayInputStream(bytes), null, strays)) {
            StringWriter text = new StringWriter();
            decoder.transferTo(text);
            SourceFile file = of(name, text.toString());
            if (firstStray[0] < text.getBuffer().length()) {
                int at = of(name, text.getBuffer().substring(0, (int) firstStray[0]))
                        .text
                        .length();
                problems.add(file.warning(
                        at,
                        at + 1,
                        "the file is not " + decoder.charset() + ", so it is read as Windows-1252",
                        "save it as UTF-8"));
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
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

    /** Returns a text that has not been through {@link #of} as if it had, but with spaces that keep every offset. */
    public SourceFile padded() {
        return new SourceFile(name, text.replaceAll("\u001a\\z|\r(?=\n)", " ").replace('\r', '\n'));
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
