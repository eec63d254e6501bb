package org.tagformula.spring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The code blocks of the manual. */
final class Docs {
    static final Path ROOT = Path.of(System.getProperty("project.root"));

    private Docs() {}

    static String page(String name) throws IOException {
        return Files.readString(ROOT.resolve("docs").resolve(name));
    }

    static List<String> blocks(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(page(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    static String block(String page, String language) throws IOException {
        return blocks(page, language).get(0);
    }
}
