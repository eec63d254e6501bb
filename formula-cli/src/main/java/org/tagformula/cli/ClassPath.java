package org.tagformula.cli;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import picocli.CommandLine.Option;

/** The option that supplies a rulebase's own classes. A picocli mixin. */
final class ClassPath {
    @Option(
            names = {"--classpath", "-cp"},
            paramLabel = "PATH",
            description = "Jars and folders with the rules' own classes, as for java: lib/* is a folder's jars.")
    List<String> values = new ArrayList<>();

    URLClassLoader open() throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String entry : String.join(File.pathSeparator, values).split(File.pathSeparator, -1)) {
            for (Path path : expand(entry.strip())) {
                if (!Files.exists(path)) {
                    throw new CommandFailure(CommandFailure.UNUSABLE, "--classpath: there is no " + path);
                }
                urls.add(path.toUri().toURL());
            }
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassPath.class.getClassLoader());
    }

    private static Iterable<Path> expand(String entry) throws IOException {
        if (!entry.endsWith("*")) {
            return entry.isEmpty() ? List.of() : List.of(Path.of(entry));
        }
        TreeSet<Path> jars = new TreeSet<>();
        try (DirectoryStream<Path> folder =
                Files.newDirectoryStream(Path.of(entry.substring(0, entry.length() - 1)), "*.{jar,JAR}")) {
            folder.forEach(jars::add);
        }
        return jars;
    }
}
