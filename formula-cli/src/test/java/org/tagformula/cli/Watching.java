package org.tagformula.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A {@code replay --watch} on a thread of its own. */
public final class Watching implements AutoCloseable {
    public final URI url;

    private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    private final Thread thread;

    public Watching(String... files) throws InterruptedException {
        String[] args =
                Stream.concat(Stream.of("replay", "--watch"), Stream.of(files)).toArray(String[]::new);
        thread = new Thread(() -> Run.on(InputStream.nullInputStream(), intoLines(), intoLines(), args));
        thread.setDaemon(true);
        thread.start();
        url = URI.create(await("http://").strip());
    }

    private OutputStream intoLines() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        return new OutputStream() {
            @Override
            public void write(int oneByte) {
                line.write(oneByte);
                if (oneByte == '\n') {
                    lines.add(line.toString(StandardCharsets.UTF_8));
                    line.reset();
                }
            }
        };
    }

    /** Returns the next line of either stream that has some text. */
    public String await(String text) throws InterruptedException {
        while (true) {
            String line = lines.poll(60, TimeUnit.SECONDS);
            assertThat(line).as("a line with " + text).isNotNull();
            if (line.contains(text)) {
                return line;
            }
        }
    }

    /** Saves as many editors do: under another name, which then replaces the file. */
    public static void saveByRenaming(String file, String text) throws IOException {
        Files.move(Files.writeString(Path.of(file + ".tmp"), text), Path.of(file), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws InterruptedException {
        thread.interrupt();
        thread.join(60_000);
        assertThat(thread.isAlive()).isFalse();
    }
}
