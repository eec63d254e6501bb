package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Mocks of the hosted services. Each answers 400 to what its maker's documentation rules out, or a person would not see as text. */
final class HostedServices {
    static final String ROUTING_KEY = "0123456789abcdef0123456789abcdef";

    /** The text of each message that a person would see; for PagerDuty, of each page. */
    final List<String> shown = new CopyOnWriteArrayList<>();

    /** PagerDuty's unresolved alerts: the severity by dedup key. */
    final Map<String, String> open = new LinkedHashMap<>();

    private long lastSlackCall = System.nanoTime() - 1_000_000_000;

    Function<Receiver.Call, Receiver.Answer> of(String type) {
        return call -> {
            try {
                assertThat(call.headers().getFirst("Content-Type")).isEqualTo("application/json");
                return switch (type) {
                    case "slack" -> slack(call);
                    case "teams" -> teams(call);
                    case "ntfy" -> ntfy(call);
                    default -> pagerDuty(call.body());
                };
            } catch (AssertionError | RuntimeException e) {
                return new Receiver.Answer(400, String.valueOf(e.getMessage()));
            }
        };
    }

    private Receiver.Answer slack(Receiver.Call call) {
        assertThat(call.nanos() - lastSlackCall).as("one a second").isGreaterThanOrEqualTo(1_000_000_000);
        lastSlackCall = call.nanos();
        String text = call.body().path("text").stringValue();
        assertThat(text).hasSizeBetween(1, 4_000).doesNotContainPattern("[<>]|&(?!amp;|lt;|gt;)");
        assertThat(call.body().path("mrkdwn").asBoolean(true)).isFalse();
        shown.add(text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"));
        return new Receiver.Answer(200, "ok");
    }

    private Receiver.Answer teams(Receiver.Call call) {
        assertThat(call.text().getBytes(StandardCharsets.UTF_16BE).length).isLessThan(28 * 1024);
        JsonNode attachment = call.body().path("attachments").path(0);
        JsonNode card = attachment.path("content");
        if (call.body().path("type").asString().equals("message")
                && attachment.path("contentType").asString().equals("application/vnd.microsoft.card.adaptive")
                && card.path("type").asString().equals("AdaptiveCard")
                && card.path("version").asString().matches("1\\.[2-5]")) {
            shown.add(card.path("body")
                    .valueStream()
                    .map(HostedServices::plainText)
                    .collect(Collectors.joining("\n")));
        }
        return new Receiver.Answer(202, "");
    }

    private static String plainText(JsonNode block) {
        assertThat(block.path("type").asString()).as("any other is Markdown").isEqualTo("RichTextBlock");
        JsonNode run = block.path("inlines").path(0);
        assertThat(run.path("type").asString()).isEqualTo("TextRun");
        assertThat(run.path("text").stringValue()).doesNotContain("{{");
        return run.path("text").stringValue();
    }

    private Receiver.Answer ntfy(Receiver.Call call) {
        JsonNode json = call.body();
        assertThat(call.path()).as("JSON goes to the root").isEqualTo("/");
        assertThat(json.path("topic").stringValue()).isEqualTo("hook");
        assertThat(json.path("priority").intValue()).isBetween(1, 5);
        assertThat(json.path("message").stringValue().getBytes(StandardCharsets.UTF_8).length)
                .isBetween(1, 4_096);
        shown.add(json.path("title").stringValue() + "\n" + json.path("message").stringValue());
        return new Receiver.Answer(200, "{}");
    }

    private synchronized Receiver.Answer pagerDuty(JsonNode json) {
        if (!json.path("routing_key").asString().equals(ROUTING_KEY)) {
            return new Receiver.Answer(
                    400, "Invalid routing key " + json.path("routing_key").asString());
        }
        String key = json.path("dedup_key").stringValue();
        assertThat(key).hasSizeBetween(1, 255);
        if (json.path("event_action").stringValue().equals("resolve")) {
            open.remove(key);
        } else {
            JsonNode payload = json.path("payload");
            assertThat(json.path("event_action").stringValue()).isEqualTo("trigger");
            assertThat(payload.path("summary").stringValue()).hasSizeBetween(1, 1_024);
            assertThat(payload.path("source").stringValue()).isNotBlank();
            assertThat(payload.path("severity").stringValue()).isIn("critical", "error", "warning", "info");
            assertThat(Instant.parse(payload.path("timestamp").stringValue())).isAfter(Instant.EPOCH);
            // A further trigger of an open alert is only logged.
            if (open.putIfAbsent(key, payload.path("severity").stringValue()) == null) {
                shown.add(payload.path("summary").stringValue());
            }
        }
        return new Receiver.Answer(202, "{\"status\": \"success\"}");
    }
}
