package org.tagformula.spring.internal.channels;

import java.lang.reflect.RecordComponent;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.tagformula.core.Intervals;
import org.tagformula.drools.Severity;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.spring.internal.SetupException;

/**
 * One channel's properties, checked and with their defaults. No message shows a value that may be a secret.
 *
 * @param group where they stand below {@code formula}, such as {@code channels.duty}
 */
record ChannelSettings(String name, String group, ChannelProperties given) {
    private static final List<String> COMMON_KEYS = List.of("type", "enabled", "min-severity", "conditions", "timeout");

    /** Reads {@code formula.channels.NAME}, and refuses a key that its type would pass over. */
    static ChannelSettings bind(Binder binder, String name) {
        String group = "channels." + name;
        ChannelSettings settings = new ChannelSettings(name, group, properties(binder, "formula." + group));
        ChannelType type = settings.type();
        List<String> keys =
                Stream.concat(COMMON_KEYS.stream(), type.ownKeys.stream()).toList();
        for (RecordComponent component : ChannelProperties.class.getRecordComponents()) {
            String key = DataObjectPropertyName.toDashedForm(component.getName());
            if (!keys.contains(key) && ReflectionUtils.invokeMethod(component.getAccessor(), settings.given) != null) {
                throw settings.fault(key, "is no property of the type " + type.label(), "Use one of " + keys + ".");
            }
        }
        return settings;
    }

    private static ChannelProperties properties(Binder binder, String prefix) {
        try {
            return binder.bindOrCreate(
                    ConfigurationPropertyName.adapt(prefix, '.'), Bindable.of(ChannelProperties.class), null);
        } catch (BindException e) {
            throw unusable(e);
        }
    }

    static SetupException unusable(BindException failure) {
        Class<?> type = failure.getTarget().getType().toClass();
        String fix = type.isEnum()
                ? "Use one of " + labels(type) + "."
                : type == Duration.class
                        ? "Give a time such as 10s."
                        : type == Map.class
                                ? "Give names with their values below it."
                                : "Give a " + type.getSimpleName().toLowerCase(Locale.ROOT) + ".";
        String origin = failure.getOrigin() == null ? "" : " It is set in " + failure.getOrigin() + ".";
        return new SetupException(failure.getName() + " has a value that cannot be used." + origin, fix);
    }

    private static String labels(Class<?> constants) {
        return Arrays.toString(constants.getEnumConstants()).toLowerCase(Locale.ROOT);
    }

    ChannelType type() {
        ChannelType type = given.type();
        if (type == null) {
            throw fault("type", "is not set", "Use one of " + labels(ChannelType.class) + ".");
        }
        return type;
    }

    Channel.Filter filter() {
        return new Channel.Filter(
                Objects.requireNonNullElse(given.minSeverity(), Severity.INFO),
                Set.copyOf(Objects.requireNonNullElse(given.conditions(), List.of())));
    }

    Duration timeout() {
        return time("timeout", given.timeout(), Duration.ofSeconds(10), Duration.ofMillis(1));
    }

    Duration resendEvery() {
        return time("resend-every", given.resendEvery(), Duration.ofMinutes(1), Duration.ofSeconds(1));
    }

    /** Returns zero for a type that sends no digests. */
    Duration digestEvery() {
        Duration byDefault = type().ownKeys.contains("digest-every") ? Duration.ofMinutes(1) : Duration.ZERO;
        return time("digest-every", given.digestEvery(), byDefault, Duration.ZERO);
    }

    private Duration time(String key, @Nullable Duration set, Duration byDefault, Duration least) {
        if (set != null && set.compareTo(least) < 0) {
            throw fault(key, "is less than " + Intervals.format(least), "Give a time with its unit, such as 10s.");
        }
        return Objects.requireNonNullElse(set, byDefault);
    }

    Map<String, String> headers() {
        return Objects.requireNonNullElse(given.headers(), Map.of());
    }

    String contentType() {
        return headers().entrySet().stream()
                .filter(header -> header.getKey().equalsIgnoreCase("Content-Type"))
                .map(Map.Entry::getValue)
                .findAny()
                .orElse("application/json");
    }

    URI url() {
        String url =
                type() == ChannelType.PAGERDUTY && given.url() == null ? PagerDuty.URL : required("url", given.url());
        try {
            return HttpRequest.newBuilder(URI.create(url)).build().uri();
        } catch (IllegalArgumentException e) {
            throw fault("url", "is not an HTTP URL", "Give one that starts with http:// or https:// and a host.");
        }
    }

    /** An empty value, as {@code ${URL:}} leaves, is refused too: the channel would tell nobody. */
    String required(String key, @Nullable String value) {
        if (!StringUtils.hasText(value)) {
            throw fault(
                    key,
                    "is not set, and the type " + type().label() + " needs it",
                    "Set it, or set " + property("enabled") + " to false.");
        }
        return value.strip();
    }

    String property(String key) {
        return "formula." + group + "." + key;
    }

    SetupException fault(String key, String problem, String fix) {
        return new SetupException(property(key) + " " + problem + ".", fix);
    }
}
