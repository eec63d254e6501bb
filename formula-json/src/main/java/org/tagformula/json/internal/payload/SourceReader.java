package org.tagformula.json.internal.payload;

import java.util.SortedSet;
import org.tagformula.core.ValueType;
import org.tagformula.core.Values;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.PayloadSource.Empty;
import org.tagformula.json.PayloadSource.Format;
import org.tagformula.json.internal.Json;
import org.tagformula.json.internal.Timestamps;
import org.tagformula.json.internal.payload.SourceExpression.Scope;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;

/** Reads one message as its source says: the expressions choose what is read under which name, and the format does the rest. */
final class SourceReader {
    private static final int MOST_ITEMS = 10_000;
    private static final int MOST_TAGS_TO_CLEAR = 10_000;

    private final Source source;
    private final Message message;
    private final Layouts layouts;

    SourceReader(Source source, Message message, TagWriters writers) {
        this.source = source;
        this.message = message;
        layouts = new Layouts(source, message, writers);
    }

    void read(byte[] payload) {
        if (payload.length > 0) {
            read(PayloadText.of(payload));
        }
        if (source.empty() == Empty.CLEAR) {
            String key = message.notes.ofTopic("tags");
            if (payload.length > 0) {
                noteTags(key);
            } else {
                clearTags(key);
            }
        }
    }

    private void read(PayloadText text) {
        JsonNode root = source.format() == Format.TEXT ? text.asString() : text.parse();
        Place place = new Place(message.topic, null, false);
        if (source.time() == null) {
            place = message.stamps.apply(place, root.path(Timestamps.KEY), source.zone());
        }
        if (source.each() != null) {
            readEach(place, source.each(), Scope.of(message.topic, root));
            return;
        }
        Item item = source.hasExpressions() ? item(place, root, Scope.of(message.topic, root)) : new Item(place, root);
        if (source.value() != null) {
            layouts.read(item.place(), item.value());
        } else if (holdsNothing(root)) {
            throw new IllegalArgumentException("it holds no value");
        } else {
            // 007 must not lose its zeros on the way through a number.
            boolean verbatim = text.isBare()
                    && !root.isNull()
                    && message.types.of(item.place().tag()) == ValueType.STRING;
            layouts.read(item.place(), verbatim ? text.asString() : root);
        }
    }

    private static boolean holdsNothing(JsonNode root) {
        return root.isObject() && root.propertyNames().stream().allMatch(Timestamps.KEY::equals);
    }

    private void readEach(Place place, SourceExpression each, Scope scope) {
        JsonNode elements = each.evaluate(scope);
        if (!elements.isArray() || elements.size() > MOST_ITEMS) {
            throw new IllegalArgumentException("the source's each gave no list of at most " + MOST_ITEMS + " items");
        }
        for (JsonNode element : elements) {
            Place stamped = source.time() == null
                    ? message.stamps.apply(place, element.path(Timestamps.KEY), source.zone())
                    : place;
            Item item;
            try {
                item = item(stamped, element, scope.with(element));
            } catch (IllegalArgumentException e) {
                message.passOver(Reason.UNREAD, String.valueOf(e.getMessage()));
                continue;
            }
            layouts.read(item.place(), item.value());
        }
    }

    private record Item(Place place, JsonNode value) {}

    private Item item(Place outer, JsonNode json, Scope scope) {
        Place place =
                source.tag() == null ? outer : outer.named(name(source.tag().evaluate(scope)));
        if (source.time() != null) {
            try {
                place = place.at(message.stamps.read(source.time().evaluate(scope), source.zone()));
            } catch (IllegalArgumentException e) {
                place = place.at(message.stamps.unusable("is unknown, as " + e.getMessage()));
            }
        }
        if (source.quality() != null) {
            place = place.badIf(Qualities.isBad(source.quality().evaluate(scope), message.notes));
        } else if (source.value() != null) {
            place = place.badIf(Qualities.flagsBad(json, message.notes));
        }
        if (source.value() == null) {
            return new Item(place, json);
        }
        try {
            return new Item(place, source.value().evaluate(scope));
        } catch (IllegalArgumentException e) {
            if (!place.bad()) {
                throw e;
            }
            // A sender may leave out a value that it cannot vouch for.
            return new Item(place, NullNode.getInstance());
        }
    }

    private static String name(JsonNode tag) {
        String name = tag.isString() || tag.isNumber() ? Values.toText(Json.value("", tag)) : "";
        if (name.isEmpty()) {
            throw new IllegalArgumentException("the source's tag gave no name");
        }
        return name;
    }

    private void noteTags(String key) {
        if (!message.notes.addNames(key, message.tags(), MOST_TAGS_TO_CLEAR)) {
            message.passOver(
                    Reason.LIMIT, "an empty payload clears at most " + MOST_TAGS_TO_CLEAR + " of a topic's tags");
        }
    }

    private void clearTags(String key) {
        SortedSet<String> tags = message.notes.names(key);
        if (tags.isEmpty() && source.tag() == null) {
            tags.add(message.topic);
        }
        tags.forEach(tag -> message.add(new Place(tag, null, false), null));
    }
}
