package org.tagformula.spring.internal.channels;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.json.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Posts a {@link Message} to Slack, Teams or ntfy, with as many of its lines as the service takes. */
record Chat(HttpEndpoint endpoint, int mostBytes, Function<Message, JsonNode> body) implements Sender {
    private static final int MOST_LINES = 40;

    /** Slack splits a text of over 4,000 characters. */
    static Chat slack(HttpEndpoint endpoint) {
        return new Chat(
                endpoint,
                4_000,
                message -> Json.newObject()
                        .put(
                                "text",
                                (message.title() + "\n" + message.text())
                                        .replace("&", "&amp;")
                                        .replace("<", "&lt;")
                                        .replace(">", "&gt;"))
                        .put("mrkdwn", false)
                        .put("unfurl_links", false)
                        .put("unfurl_media", false));
    }

    /** Teams takes 28 KB, which it may count in UTF-16. */
    static Chat teams(HttpEndpoint endpoint) {
        return new Chat(endpoint, 14_000, message -> {
            ObjectNode json = Json.newObject().put("type", "message");
            ArrayNode blocks = json.putArray("attachments")
                    .addObject()
                    .put("contentType", "application/vnd.microsoft.card.adaptive")
                    .putObject("content")
                    .put("type", "AdaptiveCard")
                    .put("version", "1.2")
                    .putArray("body");
            addTextRun(blocks, message.title())
                    .put("weight", "Bolder")
                    .put("color", message.isAllClear() ? "Good" : "Attention");
            message.lines().forEach(line -> addTextRun(blocks, line));
            return json;
        });
    }

    /** Unlike a TextBlock, a TextRun is not read as Markdown. Double braces would still call a date function. */
    private static ObjectNode addTextRun(ArrayNode blocks, String text) {
        return blocks.addObject()
                .put("type", "RichTextBlock")
                .put("spacing", "Small")
                .putArray("inlines")
                .addObject()
                .put("type", "TextRun")
                .put("text", text.replaceAll("\\{(?=\\{)", "{ "));
    }

    /** In JSON no device's text comes near a header. A message of over 4,096 bytes would turn into an attachment. */
    static Chat ntfy(HttpEndpoint root, String topic) {
        return new Chat(
                root,
                4_000,
                message -> Json.newObject()
                        .put("topic", topic)
                        .put("title", message.title())
                        .put("message", message.text())
                        .put(
                                "priority",
                                message.isAllClear()
                                        ? 2
                                        : switch (message.severity()) {
                                            case INFO -> 2;
                                            case WARNING -> 3;
                                            case ALARM -> 4;
                                            case CRITICAL -> 5;
                                        }));
    }

    @Override
    public void send(List<NotificationEvent> events) throws Failure, InterruptedException {
        endpoint.post(fitted(Message.of(events)), key(events));
    }

    private byte[] fitted(Message message) {
        for (int lines = MOST_LINES; ; lines--) {
            byte[] json = Json.write(body.apply(message.cutTo(lines)));
            if (json.length <= mostBytes || lines == 0) {
                return json;
            }
        }
    }

    private static String key(List<NotificationEvent> events) {
        String ids = events.stream().map(NotificationEvent::eventId).collect(Collectors.joining(" "));
        return events.size() == 1
                ? ids
                : UUID.nameUUIDFromBytes(ids.getBytes(StandardCharsets.UTF_8)).toString();
    }
}
