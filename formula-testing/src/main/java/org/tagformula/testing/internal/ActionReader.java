package org.tagformula.testing.internal;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.tagformula.drools.internal.plan.conditions.ConditionsYaml;
import org.tagformula.drools.internal.plan.text.Located;
import org.tagformula.drools.internal.plan.text.YamlNode;

/** Reads a test's {@code actions}, and rejects each mistake at its node. */
final class ActionReader {
    private static final List<String> VERBS = List.of("acknowledge", "shelve", "restart");

    private ActionReader() {}

    /** Returns them in order of time, and within an instant as they are listed. */
    static List<Action> read(YamlNode list) {
        List<Map.Entry<YamlNode, Action>> all = list.items("'actions'").stream()
                .flatMap(node -> action(node).map(action -> Map.entry(node, action)).stream())
                .sorted(Comparator.comparingLong(each -> each.getValue().at()))
                .toList();
        long upAt = 0;
        for (Map.Entry<YamlNode, Action> each : all) {
            if (each.getValue().at() < upAt) {
                each.getKey()
                        .reject(
                                "nothing can be done while the session is down",
                                "move it to " + Comparison.time(upAt) + " or later");
            }
            upAt = each.getValue() instanceof Action.Restart restart ? restart.until() : upAt;
        }
        return all.stream().map(Map.Entry::getValue).toList();
    }

    private static Optional<Action> action(YamlNode node) {
        Map<String, YamlNode> fields =
                node.fields("an action", "at", "acknowledge", "shelve", "restart", "for", "until");
        List<String> verbs = VERBS.stream().filter(fields::containsKey).toList();
        if (!fields.containsKey("at") || verbs.size() != 1) {
            node.reject(
                    "an action has 'at' and one of 'acknowledge', 'shelve' and 'restart'",
                    "write {at: 5m, acknowledge: name}");
            return Optional.empty();
        }
        String verb = verbs.get(0);
        long at = time(fields, "at");
        if (verb.equals("restart")) {
            TestReader.refuse(fields, "does not belong to a restart", "for", "until");
            return Optional.of(new Action.Restart(at, at + time(fields, verb)));
        }
        Located name = Objects.requireNonNull(fields.get(verb)).prose("'" + verb + "'");
        String condition = name == null ? "" : name.value();
        YamlNode values = fields.get("for");
        Map<String, String> device = values == null ? Map.of() : ConditionsYaml.device(values);
        if (verb.equals("acknowledge")) {
            TestReader.refuse(fields, "belongs to a shelf", "until");
            return Optional.of(new Action.Acknowledge(at, condition, device));
        }
        long until = time(fields, "until");
        if (!fields.containsKey("until")) {
            node.reject("a shelf needs 'until'", "add the test's time at which it ends, as in until: 2h");
        } else if (until < at) {
            node.reject(
                    "'until' is a time of the test, and this one is before 'at'",
                    "to end a shelf, give both the same time");
        }
        return Optional.of(new Action.Shelve(at, condition, device, until));
    }

    private static long time(Map<String, YamlNode> fields, String key) {
        YamlNode node = fields.get(key);
        Duration time = node == null ? null : node.interval("a time");
        return time == null ? 0 : time.toMillis();
    }
}
