package org.tagformula;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.tagformula");

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("core")
                .definedBy("org.tagformula.core..")
                .layer("drools")
                .definedBy("org.tagformula.drools..")
                .layer("cli")
                .definedBy("org.tagformula.cli..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("drools")
                .mayOnlyAccessLayers("core")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(PROJECT);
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
    void oneClassKnowsTheInsideOfDrools() {
        noClasses()
                .that()
                .doNotHaveSimpleName("DroolsInternals")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.drools..", "org.kie.internal..")
                .check(PROJECT);
    }
}
