package org.tagformula.drools.internal.kie.version;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;

/** Real class paths that are mixed or too old are in project-tests. */
class VersionCheckTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void theSelfCheckPassesOnThisDrools(VersionCheck.Use use) {
        assertThatNoException().isThrownBy(() -> SelfCheck.run(use));
    }

    @Test
    void thisDroolsIsFoundWhole() {
        DroolsJars jars = DroolsJars.on(getClass().getClassLoader());
        assertThat(jars).hasToString("Drools " + KieBase.class.getPackage().getImplementationVersion());
        assertThat(jars.missing()).isEmpty();
    }

    @Test
    void aMixIsNamedAndMendedTowardsTheProjectsOwnVersion() throws IOException {
        note("drools-core", "9.44.0.Final");
        note("drools-base", "9.44.0.Final");
        note("drools-mvel", "10.2.0");
        assertThat(jars().isTested()).isFalse();
        assertThat(jars())
                .hasToString(
                        "a class path that mixes Drools 9.44.0.Final (drools-core, drools-base) and 10.2.0 (drools-mvel)");
        assertThat(jars().remedy()).contains("drools-bom", "<version>9.44.0.Final</version>");
        assertThat(Files.readString(Path.of(System.getProperty("project.root"), "docs/versions.md")))
                .containsIgnoringWhitespaces(jars().remedy())
                .containsIgnoringWhitespaces("<dependencyManagement><dependencies>"
                        + jars().remedy().replaceFirst("(?s).*(?=<dependency>)", ""));
    }

    @Test
    void jarsThatWereExcludedAreNamed() throws IOException {
        note("drools-model-compiler", "10.1.0");
        note("drools-model-codegen", "10.1.0");
        assertThat(jars()).hasToString("Drools 10.1.0 without drools-mvel, drools-xml-support");
        assertThat(jars().remedy()).doesNotContain("drools-bom");
    }

    @Test
    void aShadedJarWithNoNotesOfMavensIsKnownByDroolsOwn() throws IOException {
        assertThat(jars()).hasToString("a Drools of unknown version");
        assertThat(jars().isTested()).isFalse();
        Files.writeString(folder.resolve("drools.versions.properties"), "drools.version=10.0.0");
        assertThat(jars()).hasToString("Drools 10.0.0");
        assertThat(jars().isTested()).isTrue();
    }

    private void note(String jar, String version) throws IOException {
        Path notes = Files.createDirectories(folder.resolve("META-INF/maven/org.drools/" + jar));
        Files.writeString(notes.resolve("pom.properties"), "version=" + version);
    }

    private DroolsJars jars() throws IOException {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            return DroolsJars.on(loader);
        }
    }
}
