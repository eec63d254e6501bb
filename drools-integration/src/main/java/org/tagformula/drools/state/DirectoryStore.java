package org.tagformula.drools.state;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Appends each save to one log, and rewrites the log once it has doubled, so that saving costs what has changed. */
final class DirectoryStore implements StateStore {
    private static final long SMALLEST_REWRITE = 4 << 20;

    /** Closing any channel on a file drops this process's lock on it, so a second store here must not even open it. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private final Path directory;
    private final Path log;
    private @Nullable Path locked;
    private @Nullable FileChannel lock;
    /** The length of the log's whole saves, or 0 if there is no log yet. */
    private long length;

    private long rewriteAt;

    DirectoryStore(Path directory) {
        this.directory = directory;
        this.log = directory.resolve("state.log");
    }

    @Override
    public void load(BiConsumer<String, byte[]> records) throws IOException {
        lock();
        length = 0;
        if (Files.exists(log)) {
            LogFile.Content content = LogFile.read(log);
            content.records().forEach(records);
            // A process that was killed may have left its last save unsynced, and its events are about to go out.
            try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
                file.getFD().sync();
            }
            length = content.length();
            rewriteAt = 2 * content.baseLength() + SMALLEST_REWRITE;
        }
    }

    private void lock() throws IOException {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new IOException("it is a file, not a directory");
        }
        Path real = Files.createDirectories(directory).toRealPath();
        if (!LOCKED_HERE.add(real)) {
            throw new IOException("another session in this process is using it");
        }
        locked = real;
        lock = FileChannel.open(real.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            throw new IOException("another process is using it");
        }
    }

    @Override
    public void save(Map<String, byte @Nullable []> changes) throws IOException {
        if (length == 0) {
            rewrite(Map.of());
        }
        if (!Files.exists(log) || Files.size(log) < length - LogFile.SEAL_BYTES) {
            throw new IOException(log + " has been deleted or cut short");
        }
        // Not a channel, which an interrupt would close in the middle of a save.
        try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
            length = LogFile.append(file, length, changes, true);
        }
        if (length > rewriteAt) {
            try {
                rewrite(LogFile.read(log).records());
            } catch (IOException e) {
                // The save itself is safe, and the old log will do until there is room for a new one.
                rewriteAt = length + SMALLEST_REWRITE;
            }
        }
    }

    private void rewrite(Map<String, byte[]> records) throws IOException {
        Path fresh = directory.resolve("state.new");
        try {
            long written = LogFile.create(fresh, records);
            Files.move(fresh, log, StandardCopyOption.ATOMIC_MOVE);
            length = written;
            rewriteAt = 2 * written + SMALLEST_REWRITE;
            syncDirectory();
        } finally {
            Files.deleteIfExists(fresh);
        }
    }

    private void syncDirectory() throws IOException {
        // Windows cannot open a directory, and its moves need no such step.
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(directory, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try {
            if (lock != null) {
                lock.close();
            }
        } finally {
            if (locked != null) {
                LOCKED_HERE.remove(locked);
            }
            lock = null;
            locked = null;
        }
    }

    @Override
    public String toString() {
        return "the directory " + directory;
    }
}
