package org.tagformula.cli.data.internal.format;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.tagformula.cli.data.DataException;
import org.tagformula.cli.data.Progress;

/** A file's bytes, unpacked if need be, which can be read more than once even if they came through a pipe. */
public final class DataFile implements Closeable {
    private static final int BUFFER_BYTES = 64 << 10;

    public final String name;
    final Progress progress;
    private Path path;
    private boolean temporary;

    private DataFile(String name, Path path, Progress progress) {
        this.name = name;
        this.path = path;
        this.progress = progress;
    }

    public static DataFile open(String name, InputStream standardInput, Progress progress) {
        DataFile file;
        try {
            file = new DataFile(name.equals("-") ? "standard input" : name, Path.of(name), progress);
        } catch (InvalidPathException e) {
            throw new DataException(name + ": not a usable file name: " + e.getReason());
        }
        try {
            if (name.equals("-")) {
                file.replaceWith(standardInput);
            } else if (Files.isDirectory(file.path)) {
                throw new DataException(name + ": is a folder. Name the files in it, as in " + file.path + "/*.csv");
            } else if (!Files.isRegularFile(file.path)) {
                try (InputStream pipe = Files.newInputStream(file.path)) {
                    file.replaceWith(pipe);
                }
            }
            file.unpack();
            return file;
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e instanceof DataException known ? known : file.failure(e);
        }
    }

    private void unpack() throws IOException {
        if (startsWith(0x1F, 0x8B)) {
            try (InputStream in = new GZIPInputStream(Files.newInputStream(path), BUFFER_BYTES)) {
                replaceWith(in);
            }
        }
        if (isZip()) {
            try (ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1)) {
                List<? extends ZipEntry> entries = zip.stream()
                        .filter(entry ->
                                !entry.isDirectory() && !entry.getName().startsWith("__MACOSX"))
                        .toList();
                if (entries.size() == 1) {
                    replaceWith(zip.getInputStream(entries.get(0)));
                } else if (zip.getEntry("[Content_Types].xml") == null) {
                    throw new DataException(
                            name
                                    + ": is an archive of several files and no XLSX workbook. Unpack it, or save it as XLSX or CSV");
                }
            }
        }
    }

    private void replaceWith(InputStream content) throws IOException {
        Path copy = Files.createTempFile("formula-", ".data");
        copy.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(copy)) {
            content.transferTo(out);
        } finally {
            close();
            path = copy;
            temporary = true;
        }
    }

    boolean isZip() throws IOException {
        return startsWith('P', 'K', 3, 4);
    }

    boolean startsWith(int... bytes) throws IOException {
        byte[] head = head(bytes.length);
        return head.length == bytes.length
                && IntStream.range(0, bytes.length).allMatch(i -> head[i] == (byte) bytes[i]);
    }

    byte[] head(int length) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return in.readNBytes(length);
        }
    }

    Path path() {
        return path;
    }

    /** Opens the bytes, and shows how far they have been read. */
    InputStream stream(String work) throws IOException {
        long size = Files.size(path);
        return new FilterInputStream(Files.newInputStream(path)) {
            private long done;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = in.read(buffer, offset, length);
                done += Math.max(read, 0);
                progress.update(work, done, size);
                return read;
            }
        };
    }

    DataException failure(Exception cause) {
        String why = "cannot be read: " + cause.getMessage();
        if (cause instanceof NoSuchFileException && !Files.exists(path)) {
            why = "no such file";
        } else if (cause instanceof AccessDeniedException) {
            why = "permission denied";
        } else if (cause instanceof ZipException || cause instanceof EOFException) {
            why = "the compressed file is damaged or cut short";
        }
        return new DataException(name + ": " + why);
    }

    @Override
    public void close() {
        if (temporary && !path.toFile().delete()) {
            path.toFile().deleteOnExit();
        }
    }
}
