package org.tagformula.drools.internal.kie;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;

/** The plugin's own DRL, which only a rulebase that it builds is given. */
public final class PluginRules {
    private static final String PACKAGE = "org.tagformula.drools.rules";

    private PluginRules() {}

    public static boolean isPluginPackage(String name) {
        return name.startsWith(PACKAGE);
    }

    static boolean isPluginRule(Rule rule) {
        return isPluginPackage(rule.getPackageName());
    }

    static void install(KieBase base) {
        try (InputStream in = PluginRules.class.getResourceAsStream("/org/tagformula/drools/rules/unattended.drl")) {
            DroolsInternals.addRules(
                    base, new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
