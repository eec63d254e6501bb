package org.tagformula.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.tagformula.cli.internal.CommandFailure;

/** A file that an option asks for. It is drafted elsewhere, so that a failed command leaves the old one as it was. */
final class OutputFile implements AutoCloseable {
    private static final String OUTPUT_NAME = "(?is).*\\.(x?html?|xml)";

    final Writer writer;

    private final Path target;
    private final Path draft;

    OutputFile(String option, Path target) throws IOException {
        // With the option's value forgotten, the first input takes its place.
        if (Files.isRegularFile(target) && !target.toString().matches(OUTPUT_NAME) && !isEmptyOrMarkup(target)) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE,
                    option + " would overwrite " + target + ", which looks like an input; name the file to write");
        }
        if (Files.isDirectory(target)) {
            throw new CommandFailure(CommandFailure.UNUSABLE, option + " needs a file, but " + target + " is a folder");
        }
        Path folder = target.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        this.target = target;
        draft = Files.createTempFile("formula", ".draft");
        draft.toFile().deleteOnExit();
        writer = new OutputStreamWriter(Files.newOutputStream(draft), StandardCharsets.UTF_8);
    }

    private static boolean isEmptyOrMarkup(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            int first = in.read();
            return first < 0 || first == '<';
        }
    }

    void keep() throws IOException {
        writer.close();
        try (OutputStream out = Files.newOutputStream(target)) {
            Files.copy(draft, out);
        }
    }

    @Override
    public void close() throws IOException {
        try {
            writer.close();
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
