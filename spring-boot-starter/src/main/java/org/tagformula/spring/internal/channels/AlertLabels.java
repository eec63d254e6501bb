package org.tagformula.spring.internal.channels;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.tagformula.drools.NotificationEvent;

/** An alert's labels, which are its identity in Alertmanager. */
final class AlertLabels {
    private static final Pattern VALID = Pattern.compile("(?!__)[a-zA-Z_]\\w*");
    private static final Pattern NOT_IN_A_NAME = Pattern.compile("\\W");
    private static final Set<String> OWN = Set.of("alertname", "severity");

    private final Map<String, String> fixed;

    AlertLabels(ChannelSettings settings) {
        fixed = Objects.requireNonNullElse(settings.given().labels(), Map.of());
        for (String name : fixed.keySet()) {
            if (!VALID.matcher(name).matches() || OWN.contains(name)) {
                throw settings.fault(
                        "labels",
                        "cannot have the name " + name,
                        "Use ASCII letters, digits and _, and neither alertname nor severity.");
            }
        }
    }

    Map<String, String> of(NotificationEvent event) {
        Map<String, String> labels = new LinkedHashMap<>(fixed);
        labels.put("alertname", event.condition());
        labels.put("severity", event.severity().label());
        new TreeMap<>(event.device()).forEach((placeholder, value) -> {
            String name = NOT_IN_A_NAME
                    .matcher(placeholder.replace('-', '_'))
                    .replaceAll(other -> "u%04x".formatted(other.group().codePointAt(0)));
            while (labels.containsKey(name) || !VALID.matcher(name).matches()) {
                name = "device_" + name;
            }
            labels.put(name, value);
        });
        return labels;
    }
}
