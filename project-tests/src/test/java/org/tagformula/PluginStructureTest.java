package org.tagformula;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The plugin's packages, as docs/architecture.md lists them. */
class PluginStructureTest {
    private static final String API = "org.tagformula.drools";
    private static final String INTERNAL = API + ".internal.";
    private static final JavaClasses PLUGIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(API);

    @Test
    void eachInternalPackageUsesOnlyThoseBelowIt() {
        Map<String, List<String>> arrows = Map.of(
                "plan", List.of(),
                "monitor", List.of("plan"),
                "kie", List.of("plan", "monitor"),
                "outlet", List.of("plan", "monitor"),
                "session", List.of("plan", "monitor", "kie", "outlet"));
        classes()
                .that()
                .resideInAPackage(INTERNAL + ".")
                .should()
                .resideInAnyPackage(packages(arrows.keySet().stream()))
                .check(PLUGIN);
        arrows.forEach((part, allowed) -> noClasses()
                .that()
                .resideInAPackage(INTERNAL + part + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(
                        arrows.keySet().stream().filter(other -> !other.equals(part) && !allowed.contains(other))))
                .check(PLUGIN));
    }

    private static String[] packages(Stream<String> parts) {
        return parts.map(part -> INTERNAL + part + "..").toArray(String[]::new);
    }

    @Test
    void theInternalPackagesFormNoCycle() {
        slices().matching(INTERNAL + "(**)").should().beFreeOfCycles().check(PLUGIN);
    }

    @Test
    void theApiHasNoHiddenClass() {
        assertThat(PLUGIN)
                .filteredOn(type -> !type.getPackageName().contains(".internal")
                        && !type.getSimpleName().equals("package-info"))
                .filteredOn(type -> !type.getModifiers().contains(JavaModifier.SYNTHETIC) && !type.isAnonymousClass())
                .isNotEmpty()
                .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
    }

    @Test
    void onlyTheEntryPointsReachIntoTheInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackage(INTERNAL + ".")
                .and()
                .haveNameNotMatching(
                        ".*\\.(TagFormula|SessionBuilder|Rulebase|Conditions?|StateStore|HistoryQuery)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(INTERNAL + ".")
                .check(PLUGIN);
    }

    @Test
    void theMonitorHasNoThreadClockInputOutputOrDroolsType() {
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + "monitor..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.util.concurrent..",
                        "java.io..",
                        "java.nio.file..",
                        "java.nio.channels..",
                        "java.net..",
                        "java.sql..",
                        "org.slf4j..",
                        "org.kie..",
                        "org.drools..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, ThreadLocal.class, System.class, Clock.class, InstantSource.class)
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PLUGIN);
    }

    /** It reads the source, since ArchUnit cannot see a synchronized block. */
    @Test
    void atMostNineFilesHaveLocksVolatilesOrAtomicsAndNoneIsTheMonitors() throws IOException {
        Pattern concurrent = Pattern.compile("\\bsynchronized|\\bvolatile\\b|concurrent\\.(atomic|locks)\\.");
        List<Path> found = new ArrayList<>();
        try (Stream<Path> files =
                Files.walk(Path.of(System.getProperty("project.root"), "drools-integration/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (concurrent.matcher(Files.readString(file)).find()) {
                    found.add(file);
                }
            }
        }
        assertThat(found)
                .hasSizeBetween(1, 9)
                .noneMatch(file -> file.getParent().endsWith("monitor"));
    }
}
