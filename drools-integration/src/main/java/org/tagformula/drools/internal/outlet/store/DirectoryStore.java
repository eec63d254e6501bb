package org.tagformula.drools.internal.outlet.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.drools.state.StateStore;

/** Appends each save to one log, and rewrites the log once it has doubled, so that saving costs what has changed. */
public final class DirectoryStore implements StateStore, Rereadable, HistoryArchive.Source {
    private static final Logger LOG = LoggerFactory.getLogger(StateStore.class);
    private static final long SMALLEST_REWRITE = 4 << 20;

    private final Path directory;
    private final Path log;
    private final DirectoryLock lock;
    /** The length of the log's whole saves, or 0 if there is no log yet. */
    private long length;

    private long rewriteAt;

    public DirectoryStore(Path directory) {
        this.directory = directory;
        this.log = directory.resolve("state.log");
        this.lock = new DirectoryLock(directory);
    }

    @Override
    public void load(BiConsumer<String, byte[]> records) throws IOException {
        makeDirectory(directory);
        lock.take();
        length = 0;
        // A log that cannot be looked at neither exists nor does not, and must not be replaced by an empty one.
        if (!Files.notExists(log)) {
            try (LogFile saved = new LogFile(log)) {
                saved.forEachRecord(records::accept);
                length = saved.length;
                rewriteAt = 2 * saved.baseLength + SMALLEST_REWRITE;
            }
            // A process that was killed may have left its last save unsynced, and its events are about to go out.
            try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
                file.getFD().sync();
            }
        }
    }

    /** It shares no field with the saves, so neither waits for the other. */
    @Override
    public Map<String, byte[]> read(Set<String> keys) throws IOException {
        Map<String, byte[]> found = new HashMap<>();
        if (!Files.notExists(log)) {
            try (LogFile saved = new LogFile(log)) {
                saved.scan((number, key, value) -> {
                    if (keys.contains(key)) {
                        found.compute(key, (same, earlier) -> value == null ? null : LogFile.copyOf(value));
                    }
                });
            }
        }
        return found;
    }

    @Override
    public boolean isShared() {
        return false;
    }

    @Override
    public HistoryArchive history() {
        return new DirectoryHistory(directory.resolve("history"));
    }

    static void makeDirectory(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            if (Files.exists(directory)) {
                throw new IOException("it is a file, not a directory");
            }
            Files.createDirectories(directory);
            sync(directory.resolve(".."));
        }
    }

    @Override
    public void save(Map<String, byte @Nullable []> changes) throws IOException {
        if (length == 0) {
            rewrite(null);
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
                rewrite(log);
            } catch (IOException e) {
                // The save itself is safe, and the old log will do until there is room for a new one.
                rewriteAt = length + SMALLEST_REWRITE;
            }
        }
    }

    private void rewrite(@Nullable Path old) throws IOException {
        Path fresh = directory.resolve("state.new");
        try {
            long written = LogFile.create(fresh, old);
            Files.move(fresh, log, StandardCopyOption.ATOMIC_MOVE);
            length = written;
            rewriteAt = 2 * written + SMALLEST_REWRITE;
            sync(directory);
        } finally {
            Files.deleteIfExists(fresh);
        }
    }

    /** Makes a directory's names durable. This kind of channel is not closed by an interrupt. */
    static void sync(Path folder) {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows and some network file systems cannot do this, and Java offers no other way there.
            LOG.debug("Cannot sync the directory {}", folder, e);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    @Override
    public String toString() {
        return "the directory " + directory;
    }
}
