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
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.drools.internal.plan.drl.FactKind;
import picocli.CommandLine.Option;

/** The option that supplies a rulebase's own classes. A picocli mixin. */
final class ClassPath {
    /** How Drools, its two compilers, the JVM and a conditions file say that they lack a class. */
    private static final Pattern UNKNOWN_CLASS = Pattern.compile(String.join(
            "|",
            "Error importing",
            "Unable to find class",
            "Unable to resolve (parent )?type",
            "Unable to resolve ObjectType '(?!" + FactKind.anyName() + "')",
            "Error creating field accessors",
            "Class \\S+ not found",
            "cannot be resolved to a type",
            "\\b(\\p{Lu}\\S*|\\S+\\.\\S+) cannot be resolved",
            "unknown class or illegal statement",
            "could not resolve class",
            "NoClassDefFoundError",
            "there is no class"));

    @Option(
            names = {"--classpath", "-cp"},
            paramLabel = "PATH",
            description = "Jars and folders with the rules' own classes, as for java: lib/* is a folder's jars.")
    List<String> values = new ArrayList<>();

    /** Returns a line that points to this option, if a failure's text tells of a class that was not found. */
    Optional<String> adviceOn(String failure) {
        String advice = values.isEmpty()
                ? "note: if the rules use classes of your own, give their jars or folders with --classpath, such as --classpath target/classes"
                : "note: if the rules use classes of your own, check that --classpath has them, and all that they need";
        return UNKNOWN_CLASS.matcher(failure).find() ? Optional.of(advice) : Optional.empty();
    }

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
