package org.tagformula;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.tagformula");

    @Test
    void modulesDependOneWay() {
        Map<String, List<String>> arrows = Map.of(
                "core", List.of(),
                "drools", List.of("core"),
                "testing", List.of("core", "drools"),
                "cli", List.of("core", "drools", "json", "testing"),
                "json", List.of("core", "drools"),
                "kafka", List.of("core", "drools", "json"),
                "sparkplug", List.of("core", "drools", "json"),
                "spring", List.of("core", "drools", "json", "kafka", "sparkplug"),
                "console", List.of("core", "drools", "json", "spring"));
        arrows.forEach((module, allowed) -> noClasses()
                .that()
                .resideInAPackage(packageOf(module))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(arrows.keySet().stream()
                        .filter(other -> !other.equals(module) && !allowed.contains(other))
                        .map(ArchitectureTest::packageOf)
                        .toArray(String[]::new))
                .check(PROJECT));
    }

    private static String packageOf(String module) {
        return "org.tagformula." + module + "..";
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        List<JavaMember> api = PROJECT.stream()
                .filter(ArchitectureTest::isApi)
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .toList();

        assertThat(api)
                .isNotEmpty()
                .allSatisfy(member -> assertThat(member.getAllInvolvedRawTypes())
                        .as(member.getFullName())
                        .noneMatch(type -> type.getPackageName().matches("org\\.tagformula\\..*\\binternal\\b.*")));
    }

    private static boolean isApi(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.getPackageName().contains(".internal")
                && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
    }

    @Test
    void theCoreNeedsOnlyCaffeine() {
        classes()
                .that()
                .resideInAPackage("org.tagformula.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "org.tagformula.core..", "java..", "org.jspecify..", "com.github.benmanes.caffeine..")
                .check(PROJECT);
    }

    @Test
    void theCoreHasNoReflectionNoInputOrOutputAndNoClock() {
        noClasses()
                .that()
                .resideInAPackage("org.tagformula.core..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.lang.reflect..", "java.io..", "java.nio..", "java.net..")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PROJECT);
    }

    @Test
    void onePackageKnowsTheInsideOfDrools() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.tagformula.drools.internal.kie..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.drools..", "org.kie.internal..")
                .check(PROJECT);
    }
}
