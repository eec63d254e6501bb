package org.tagformula;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The data reader's packages, as docs/architecture.md lists them. */
class DataReaderStructureTest {
    private static final String INTERNAL = "org.tagformula.cli.data.internal.";
    private static final JavaClasses COMMAND = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.tagformula.cli");

    @Test
    void eachPackageUsesOnlyThoseAfterIt() {
        List<String> order = List.of("format", "table", "merge", "scan", "time", "cell");
        classes()
                .that()
                .resideInAPackage(INTERNAL + ".")
                .should()
                .resideInAnyPackage(packages(order))
                .check(COMMAND);
        for (int i = 1; i < order.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(INTERNAL + order.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(order.subList(0, i)))
                    .check(COMMAND);
        }
    }

    private static String[] packages(List<String> parts) {
        return parts.stream().map(part -> INTERNAL + part).toArray(String[]::new);
    }

    @Test
    void onlyReadingsReachesIntoThem() {
        noClasses()
                .that()
                .resideOutsideOfPackage(INTERNAL + ".")
                .and()
                .haveNameNotMatching(".*\\.data\\.Readings(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(INTERNAL + ".")
                .check(COMMAND);
    }
}
