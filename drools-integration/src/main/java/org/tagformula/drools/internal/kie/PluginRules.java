package org.tagformula.drools.internal.kie;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.kie.api.KieBase;

/** Adds the plugin's own DRL to a rulebase. */
public final class PluginRules {
    private static final String PACKAGE = "org.tagformula.drools.rules";
    private static final String FIRST = read("first.drl");
    private static final String LAST = read("last.drl");

    /** The packages added to each rulebase. Drools puts an addition off while a session fires, so it cannot be asked. */
    private static final Map<KieBase, Set<String>> ADDED = new WeakHashMap<>();

    private PluginRules() {}

    public static boolean isPluginPackage(String name) {
        return name.startsWith(PACKAGE);
    }

    /** Adds whichever rules are missing: the main ones, and a copy of those that run first for each group. */
    public static void install(KieBase base, Set<String> groups) {
        List<String> missing = new ArrayList<>();
        synchronized (ADDED) {
            Set<String> added = ADDED.computeIfAbsent(base, key -> new HashSet<>());
            if (base.getKiePackage(PACKAGE) == null && added.add(PACKAGE)) {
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
