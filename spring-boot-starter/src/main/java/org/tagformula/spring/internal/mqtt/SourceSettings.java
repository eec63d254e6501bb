package org.tagformula.spring.internal.mqtt;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.tagformula.core.internal.Spelling;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.PayloadSource;
import org.tagformula.json.internal.payload.TopicFilter;
import org.tagformula.spring.internal.SetupException;

/** Checks one entry of {@code formula.mqtt.sources}, and gives it to a reader. */
final class SourceSettings {
    private final String name;
    private final MqttProperties.Source entry;

    private SourceSettings(int index, MqttProperties.Source entry) {
        this.name = "formula.mqtt.sources[" + index + "]";
        this.entry = entry;
    }

    static void addAll(MqttProperties properties, PayloadReader.Builder reader) {
        for (int i = 0; i < properties.sources().size(); i++) {
            new SourceSettings(i, properties.sources().get(i)).addTo(reader, properties.topics());
        }
    }

    private void addTo(PayloadReader.Builder reader, List<String> subscriptions) {
        String topic = entry.topic();
        if (topic == null || topic.isEmpty()) {
            throw new SetupException(name + ".topic is not set.", "Give a topic filter; in YAML, put it in quotes.");
        }
        if (topic.startsWith(Sparkplug.NAMESPACE)) {
            throw new SetupException(
                    name + ".topic is under " + Sparkplug.NAMESPACE + ", and sources do not apply to Sparkplug B.",
                    "Remove that source. To convert a metric's values, declare its tag's type.");
        }
        set("topic", topic, filter -> requireSubscribed(TopicFilter.parse(filter), subscriptions));
        PayloadSource source = PayloadSource.on(topic);
        set("format", entry.format(), word -> source.format(constant(word, PayloadSource.Format.values())));
        set("empty", entry.empty(), word -> source.empty(constant(word, PayloadSource.Empty.values())));
        set("zone", entry.zone(), zone -> source.zone(ZoneId.of(zone)));
        set("each", entry.each(), source::each);
        set("tag", entry.tag(), source::tag);
        set("value", entry.value(), source::value);
        set("time", entry.time(), source::time);
        set("quality", entry.quality(), source::quality);
        set("topic", topic, same -> reader.source(source));
    }

    private void set(String key, @Nullable String value, Consumer<String> setter) {
        if (value == null) {
            return;
        }
        try {
            // YAML's null arrives so, and passing over "empty: null" would do the opposite of what it seems to say.
            if (!StringUtils.hasText(value)) {
                throw new IllegalArgumentException("it has no value");
            }
            setter.accept(value);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new SetupException(name + "." + key + " cannot be used: " + e.getMessage() + ".", "Correct it.");
        }
    }

    /** A source that no message can reach is a misspelling, and its devices would be read by the defaults. */
    private static void requireSubscribed(TopicFilter filter, List<String> subscriptions) {
        if (subscriptions.stream()
                .map(subscription -> subscription.replaceFirst("^\\$(share/[^/]+|queue)/", ""))
                .noneMatch(subscription -> new TopicFilter(List.of(subscription.split("/", -1))).overlaps(filter))) {
            throw new IllegalArgumentException(
                    "no topic of " + filter + " is among formula.mqtt.topics, " + subscriptions);
        }
    }

    private static <E extends Enum<E>> E constant(String word, E[] constants) {
        return Arrays.stream(constants)
                .filter(constant -> spell(constant).replace("-", "").equalsIgnoreCase(word.replaceAll("[-_]", "")))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(word + " is none of "
                        + Arrays.stream(constants).map(SourceSettings::spell).toList()));
    }

    private static String spell(Enum<?> constant) {
        return Spelling.dashed(constant);
    }
}
