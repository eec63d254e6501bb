package org.tagformula.drools.internal.outlet.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other sessions out of a directory. Closing any channel on a file drops the process's lock on it, so a second
 * session in this process must be turned away before it opens that file. A lock on another file does so, because the
 * JVM refuses overlapping locks whichever class loader asks, and by whichever path.
 */
final class DirectoryLock implements Closeable {
    private final Path directory;
    private @Nullable FileChannel inThisProcess;
    private @Nullable FileChannel amongProcesses;

    DirectoryLock(Path directory) {
        this.directory = directory;
    }

    /** Takes the lock. It is to be closed even if that fails. */
    void take() throws IOException {
        try {
            inThisProcess = open("lock.jvm");
            // It is shared, so no other process stands in its way.
            inThisProcess.tryLock(0, Long.MAX_VALUE, true);
        } catch (OverlappingFileLockException e) {
            throw new IOException("another session in this process is using it", e);
        }
        amongProcesses = open("lock");
        if (amongProcesses.tryLock() == null) {
            throw new IOException("another process is using it");
        }
    }

    private FileChannel open(String name) throws IOException {
        return FileChannel.open(
                directory.resolve(name), StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    }

    @Override
    public void close() throws IOException {
        try {
            if (amongProcesses != null) {
                amongProcesses.close();
            }
        } finally {
            if (inThisProcess != null) {
                inThisProcess.close();
            }
        }
    }
}
