package org.tagformula.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where tests find files, and how they make their own. */
public final class Project {
    public static final Path ROOT = Path.of(System.getProperty("project.root"));

    private Project() {}

    public static String sample(String name) {
        return ROOT.resolve("samples/pump-station").resolve(name).toString();
    }

    /** Returns one of other people's files, which are kept outside the project, or skips the test. */
    public static Path shared(String name) {
        Path file = ROOT.resolve("../shared/data").resolve(name);
        assumeTrue(Files.exists(file), "../shared/data is absent");
        return file;
    }

    public static String write(Path folder, String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text).toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
