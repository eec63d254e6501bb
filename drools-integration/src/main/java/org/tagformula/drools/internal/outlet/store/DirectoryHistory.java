package org.tagformula.drools.internal.outlet.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.internal.state.Decoder;
import org.tagformula.core.internal.state.Encoder;
import org.tagformula.drools.internal.monitor.Happening;
import org.tagformula.drools.internal.plan.Log;

/** Keeps the history in small logs, each of one day and named for it, so that a search or an expiry passes over whole files. */
final class DirectoryHistory implements HistoryArchive {
    private static final long FULL_BYTES = 1 << 20;
    private static final Pattern NAME = Pattern.compile("([-+]?\\d{4,9}-\\d\\d-\\d\\d)\\.(\\d{1,18})\\.log");

    private record Part(Path file, LocalDate day, long first) {}

    /** The part that takes entries, which is null until this run has begun one, and its length. */
    private @Nullable Part open;

    private long length;
    private final Path directory;

    DirectoryHistory(Path directory) {
        this.directory = directory;
    }

    private static LocalDate dayOf(long time) {
        return LocalDate.ofEpochDay(Math.floorDiv(time, TimeUnit.DAYS.toMillis(1)));
    }

    @Override
    public void append(List<Happening> entries) throws IOException {
        Part part = open;
        // After a failure, the next try finds out afresh what the files hold.
        open = null;
        long last = part == null ? lastNumber() : Long.MIN_VALUE;
        Map<String, byte @Nullable []> frame = new LinkedHashMap<>();
        for (Happening entry : entries) {
            if (entry.number() <= last) {
                continue;
            }
            LocalDate day = dayOf(entry.time().toEpochMilli());
            if (part == null || !part.day.equals(day) || length > FULL_BYTES) {
                write(part, frame);
                part = begin(day, entry.number());
            }
            frame.put(Long.toString(entry.number()), entry.write(new Encoder()).toBytes());
        }
        write(part, frame);
        open = part;
    }

    private void write(@Nullable Part part, Map<String, byte @Nullable []> frame) throws IOException {
        if (part == null || frame.isEmpty()) {
            return;
        }
        if (Files.size(part.file) < length) {
            throw new IOException(part.file + " has been cut short");
        }
        try (RandomAccessFile file = new RandomAccessFile(part.file.toFile(), "rw")) {
            length = LogFile.append(file, length, frame, true);
        }
        frame.clear();
    }

    private Part begin(LocalDate day, long first) throws IOException {
        DirectoryStore.makeDirectory(directory);
        Path fresh = directory.resolve("history.new");
        Path file = directory.resolve(day + "." + first + ".log");
        length = LogFile.create(fresh, null);
        Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
        DirectoryStore.sync(directory);
        return new Part(file, day, first);
    }

    /** A damaged file must not stop the history, so it counts as ending where it can no longer be read. */
    private long lastNumber() throws IOException {
        List<Part> parts = latestFirst();
        if (parts.isEmpty()) {
            return Long.MIN_VALUE;
        }
        long[] last = {parts.get(0).first - 1};
        try (LogFile log = new LogFile(parts.get(0).file)) {
            log.scan((position, key, value) -> last[0] = Long.parseLong(key));
        } catch (IOException e) {
            Log.warn("some of the history cannot be read: " + e.getMessage(), null);
        }
        return last[0];
    }

    private List<Part> latestFirst() throws IOException {
        if (Files.notExists(directory)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.flatMap(DirectoryHistory::part)
                    .sorted(Comparator.comparingLong(Part::first).reversed())
                    .toList();
        }
    }

    private static Stream<Part> part(Path file) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        return name.matches()
                ? Stream.of(new Part(file, LocalDate.parse(name.group(1)), Long.parseLong(name.group(2))))
                : Stream.empty();
    }

    @Override
    public List<Happening> find(HistorySearch search) throws IOException {
        List<Happening> found = new ArrayList<>();
        for (Part part : latestFirst()) {
            if (found.size() < search.most()
                    && part.first < search.before()
                    && !part.day.isBefore(dayOf(search.from()))
                    && !part.day.isAfter(dayOf(search.to()))) {
                read(part, search).stream()
                        .limit((long) search.most() - found.size())
                        .forEach(found::add);
            }
        }
        return found;
    }

    private static Deque<Happening> read(Part part, HistorySearch search) throws IOException {
        Deque<Happening> latestFirst = new ArrayDeque<>();
        try (LogFile log = new LogFile(part.file)) {
            log.scan((position, key, value) -> {
                Happening entry = Happening.read(new Decoder(LogFile.copyOf(Objects.requireNonNull(value))));
                if (search.matches(entry)) {
                    latestFirst.addFirst(entry);
                }
            });
        } catch (FileNotFoundException e) {
            // It may have expired since it was listed.
            if (Files.exists(part.file)) {
                throw e;
            }
        }
        return latestFirst;
    }

    @Override
    public void expire(long time) throws IOException {
        for (Part part : latestFirst()) {
            if (part.day.isBefore(dayOf(time))) {
                open = part.equals(open) ? null : open;
                Files.delete(part.file);
            }
        }
    }

    @Override
    public String toString() {
        return "the directory " + directory;
    }
}
