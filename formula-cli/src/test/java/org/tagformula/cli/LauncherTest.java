package org.tagformula.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The ./formula script, with stand-ins for Maven and Java that show how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path project;

    @BeforeEach
    void layOutAProject() throws IOException {
        project = Files.createDirectories(folder.resolve("my project"));
        Files.copy(
                Path.of(System.getProperty("project.root"), "formula"),
                project.resolve("formula"),
                StandardCopyOption.COPY_ATTRIBUTES);
        Files.setLastModifiedTime(Files.createFile(project.resolve("pom.xml")), FileTime.fromMillis(0));
        Files.createDirectories(folder.resolve("bin"));
        Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../my project/formula"));
        tool("mvn", "cat >/dev/null; echo noise; echo build >>builds; touch formula-cli/target/formula.jar");
        tool("java", "printf '[%s]' \"$@\"; cat");
    }

    private void tool(String name, String script) throws IOException {
        assertThat(Files.writeString(folder.resolve("bin/" + name), "#!/bin/sh\n" + script + "\n")
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    private Run launch() throws Exception {
        ProcessBuilder builder = new ProcessBuilder("bin/link", "a b").directory(folder.toFile());
        builder.redirectInput(
                Files.writeString(folder.resolve("input"), "piped").toFile());
        builder.environment().put("JAVA_HOME", folder.toString());
        builder.environment().put("JAVA_OPTS", "-Xmx1g *");
        builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Run(process.waitFor(), out, err);
    }

    @Test
    void buildsQuietlyAndOnlyWhenSourcesAreNewer() throws Exception {
        Run first = launch();
        assertThat(first.err()).isEmpty();
        assertThat(first.out())
                .endsWith("[-Xmx1g][*][-jar][" + project.toRealPath() + "/formula-cli/target/formula.jar][a b]piped");
        launch();
        assertThat(project.resolve("builds")).hasContent("build");
        Files.setLastModifiedTime(
                project.resolve("pom.xml"), FileTime.from(Instant.now().plusSeconds(60)));
        launch();
        assertThat(project.resolve("builds")).hasContent("build\nbuild");
    }

    @Test
    void aFailedBuildShowsItsOutput() throws Exception {
        tool("mvn", "echo does not compile; exit 1");
        assertThat(launch()).isEqualTo(new Run(2, "", "does not compile\nformula: the build failed.\n"));
    }

    @Test
    void aWrongJavaHomeIsNamed() throws Exception {
        Files.delete(folder.resolve("bin/java"));
        assertThat(launch().err()).contains("JAVA_HOME", "has no bin/java");
    }
}
