package org.tagformula.drools.internal.kie.version;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The Drools jars that the plugin runs on. It asks Maven's notes in them, which survive shading and nesting, as their
 * names and manifests do not.
 *
 * @param byVersion the names of the jars of each version
 * @param missing those that the plugin needs beyond Drools' core, and that the project has left out
 */
record DroolsJars(Map<String, List<String>> byVersion, List<String> missing) {
    /** The last is the one that the plugin's pom brings. */
    static final List<String> TESTED =
            List.of("8.44.0.Final", "8.44.2.Final", "9.44.0.Final", "10.0.0", "10.1.0", "10.2.0");

    private static final List<String> NEEDED =
            List.of("drools-mvel", "drools-model-compiler", "drools-model-codegen", "drools-xml-support");
    private static final String OTHERS = """
            drools-core drools-base drools-compiler drools-kiesession drools-tms drools-commands drools-canonical-model
            drools-drl-parser drools-drl-ast drools-mvel-parser drools-mvel-compiler drools-ecj drools-io drools-util
            drools-wiring-api drools-wiring-static drools-wiring-dynamic drools-decisiontables
            kie-api kie-internal kie-memory-compiler kie-util-xml kie-util-maven-support""";

    static DroolsJars on(ClassLoader loader) {
        Map<String, List<String>> byVersion = new LinkedHashMap<>();
        List<String> missing = new ArrayList<>(NEEDED);
        Stream.concat(Stream.of(OTHERS.split("\\s+")), NEEDED.stream()).forEach(jar -> {
            String notes = "META-INF/maven/org." + jar.split("-", 2)[0] + "/" + jar + "/pom.properties";
            for (String version : values(loader, notes, "version")) {
                byVersion.computeIfAbsent(version, none -> new ArrayList<>()).add(jar);
                missing.remove(jar);
            }
        });
        if (byVersion.isEmpty()) {
            // Some builds strip Maven's notes.
            values(loader, "drools.versions.properties", "drools.version")
                    .forEach(version -> byVersion.put(version, List.of("drools-core")));
            missing.clear();
        }
        return new DroolsJars(byVersion, missing);
    }

    private static List<String> values(ClassLoader loader, String resource, String key) {
        List<String> values = new ArrayList<>();
        try {
            for (URL each : Collections.list(loader.getResources(resource))) {
                try (InputStream content = each.openStream()) {
                    Properties properties = new Properties();
                    properties.load(content);
                    values.add(properties.getProperty(key, "unknown"));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return values.stream().distinct().toList();
    }

    boolean isTested() {
        return byVersion.size() == 1 && TESTED.containsAll(byVersion.keySet());
    }

    /** Says how to come to a tested version: to the project's own, if it is one. */
    String remedy() {
        if (isTested()) {
            return "Add what is missing, at the same version.";
        }
        return """
                It is tested only on Drools %s. Give all Drools jars one of these versions: import this in \
                <dependencyManagement>, and drop any other <version> from the project's Drools dependencies.
                  <dependency>
                    <groupId>org.drools</groupId>
                    <artifactId>drools-bom</artifactId>
                    <version>%s</version>
                    <type>pom</type>
                    <scope>import</scope>
                  </dependency>""".formatted(
                String.join(", ", TESTED),
                TESTED.stream().filter(byVersion::containsKey).findFirst().orElse(TESTED.get(TESTED.size() - 1)));
    }

    @Override
    public String toString() {
        String versions = switch (byVersion.size()) {
            case 0 -> "a Drools of unknown version";
            case 1 -> "Drools " + byVersion.keySet().iterator().next();
            default ->
                byVersion.entrySet().stream()
                        .map(each -> each.getKey() + " (" + String.join(", ", each.getValue()) + ")")
                        .collect(Collectors.joining(" and ", "a class path that mixes Drools ", ""));
        };
        return missing.isEmpty() || !isTested() ? versions : versions + " without " + String.join(", ", missing);
    }
}
