package org.tagformula.drools.internal.kie;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;

/** Adds the plugin's own DRL to a rulebase. */
public final class PluginRules {
    private static final String PACKAGE = "org.tagformula.drools.rules";
    private static final String FIRST = read("first.drl");
    private static final String LAST = read("last.drl");

    private PluginRules() {}

    public static boolean isPluginPackage(String name) {
        return name.startsWith(PACKAGE);
    }

    static boolean isPluginRule(Rule rule) {
        return isPluginPackage(rule.getPackageName());
    }

    /** Adds whichever rules are missing: the main ones, and a copy of those that run first for each group. */
    static void install(KieBase base, Set<String> groups, Set<String> added) {
        List<String> missing = new ArrayList<>();
        if (added.add(PACKAGE) && base.getKiePackage(PACKAGE) == null) {
            missing.addAll(List.of(FIRST, LAST));
        }
        for (String group : groups) {
            String name = PACKAGE + ".group" + HexFormat.of().formatHex(group.getBytes(StandardCharsets.UTF_8));
            if (added.add(name)) {
                String quoted = "\"" + group.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
                missing.add(FIRST.replace("package " + PACKAGE, "package " + name)
                        .replace("\nwhen\n", "\n    ruleflow-group " + quoted + "\nwhen\n"));
            }
        }
        if (!missing.isEmpty()) {
            DroolsInternals.addRules(base, missing);
        }
    }

    private static String read(String name) {
        try (InputStream in = PluginRules.class.getResourceAsStream("/org/tagformula/drools/rules/" + name)) {
            return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
