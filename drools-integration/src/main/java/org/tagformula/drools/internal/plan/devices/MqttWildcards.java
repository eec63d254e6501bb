package org.tagformula.drools.internal.plan.devices;

import java.util.List;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.drools.internal.plan.text.Located;

/** Warns of a tag's name that is written like a topic filter. It is no error, as a tag may really have such a name. */
public final class MqttWildcards {
    private MqttWildcards() {}

    public static void warnOf(Located tag, List<Diagnostic> problems) {
        String[] segments = tag.value().split("/", -1);
        String wildcard = null;
        int count = 0;
        for (int i = 0; i < segments.length; i++) {
            if (segments[i].equals("+") || segments[i].equals("#")) {
                wildcard = wildcard == null ? segments[i] : wildcard;
                String name;
                do {
                    name = ++count == 1 ? "name" : "name" + count;
                } while (TagPattern.isIn(tag.value(), name));
                segments[i] = (segments[i].equals("+") ? "{" : "{*") + name + "}";
            }
        }
        if (wildcard != null) {
            problems.add(tag.warning(
                    "'" + wildcard + "' is no wildcard in a tag's name, and matches only itself",
                    "write a placeholder: " + Excerpts.quoted(String.join("/", segments))));
        }
    }
}
