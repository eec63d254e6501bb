package org.tagformula.cli.internal.watch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Notices saved edits of rule files. It compares their contents, since a file system's events miss a file that is
 * replaced by renaming, reached by a link or kept on a share.
 */
public final class RuleEdits {
    private static final long PAUSE_MILLIS = 40;

    private final List<Path> filesOrFolders;
    private final Predicate<String> isRuleFile;
    private Map<Path, ByteBuffer> seen;

    public RuleEdits(List<Path> filesOrFolders, Predicate<String> isRuleFile) {
        this.filesOrFolders = filesOrFolders;
        this.isRuleFile = isRuleFile;
        seen = contents();
    }

    /** Waits until the files differ from those last seen, and have stopped changing, as a save has several steps. */
    public void await() throws InterruptedException {
        Map<Path, ByteBuffer> before = seen;
        while (true) {
            long start = System.nanoTime();
            Map<Path, ByteBuffer> now = contents();
            if (!now.equals(seen) && now.equals(before)) {
                seen = now;
                return;
            }
            before = now;
            // A large folder is looked at less often, so that waiting never takes much of a processor.
            Thread.sleep(Math.max(PAUSE_MILLIS, 5 * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start)));
        }
    }

    private Map<Path, ByteBuffer> contents() {
        Map<Path, ByteBuffer> contents = new HashMap<>();
        filesOrFolders.forEach(path -> read(path, contents, new HashSet<>()));
        return contents;
    }

    private void read(Path path, Map<Path, ByteBuffer> contents, Set<Path> visited) {
        try {
            if (!Files.isDirectory(path)) {
                if (isRuleFile.test(path.toString())) {
                    contents.put(path, ByteBuffer.wrap(Files.readAllBytes(path)));
                }
            } else if (visited.add(path.toRealPath())) {
                try (Stream<Path> entries = Files.list(path)) {
                    entries.filter(entry -> !entry.getFileName().toString().matches("(?s)(\\.|~\\$).*"))
                            .forEach(entry -> read(entry, contents, visited));
                }
            }
        } catch (IOException | UncheckedIOException e) {
            // It counts as absent. If it stays so, the build says why.
            contents.remove(path);
        }
    }
}
