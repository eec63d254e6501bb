package org.tagformula.json.internal.payload;

import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.internal.Json;
import org.tagformula.json.internal.Timestamps;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds the names, values, stamps and qualities in each layout of JSON. */
final class Layouts {
    private static final String DATA = "data";
    private static final String VALUES = "values";

    private final Source source;
    private final Message message;
    private final TagWriters writers;
    private final Tree tree;

    Layouts(Source source, Message message, TagWriters writers) {
        this.source = source;
        this.message = message;
        this.writers = writers;
        tree = new Tree(message, source.quality() == null);
    }

    void read(Place place, JsonNode root) {
        switch (source.format()) {
            case AUTO -> guess(place, root);
            case ENVELOPE -> envelope(place, root);
            case KEPWARE -> kepware(place, root);
            case OPC_UA -> opcUa(place, root);
            default -> tree.read(place, root);
        }
    }

    private void guess(Place place, JsonNode root) {
        if (source.isDefault() && root.path(DATA).isObject()) {
            envelope(place, root);
        } else if (root.path(VALUES).isArray()
                && root.path(VALUES).valueStream().anyMatch(Layouts::isKepwareValue)) {
            kepware(place, root);
        } else if (OpcUa.looksLike(root)) {
            opcUa(place, root);
            // With no array in it, it is also plain JSON, and rules may name its members by their whole paths.
            if (root.isObject() && !root.path("Messages").isArray()) {
                tree.read(place, root);
            }
        } else {
            tree.read(place, root);
        }
    }

    private void envelope(Place place, JsonNode root) {
        if (!root.path(DATA).isObject()) {
            throw new IllegalArgumentException("expected an object whose \"data\" maps tags to values");
        }
        root.path(DATA).forEachEntry((name, value) -> tree.read(ownName(place, name), value));
        for (String name : root.propertyNames()) {
            if (!name.equals(DATA) && !name.equals(Timestamps.KEY)) {
                message.passOver(Reason.UNREAD, "an envelope's member " + Excerpts.quoted(name) + " is no tag");
            }
        }
    }

    private static boolean isKepwareValue(JsonNode entry) {
        return entry.path("id").isString() && (entry.has("v") || entry.has("q"));
    }

    private void kepware(Place place, JsonNode root) {
        if (!root.path(VALUES).isArray()) {
            throw new IllegalArgumentException("expected an object whose \"values\" is an array of id, v, q and t");
        }
        for (JsonNode entry : root.path(VALUES)) {
            if (isKepwareValue(entry)) {
                Place named = ownName(place, entry.path("id").stringValue());
                tree.read(
                        stamped(named, entry.path("t")).badIf(Qualities.isBad(entry.path("q"), message.notes)),
                        entry.path("v"));
            } else {
                message.passOver(Reason.UNREAD, "an element of \"values\" has no id, or no v");
            }
        }
        tree.read(place, Json.newObject().setAll((ObjectNode) root).without(VALUES));
    }

    private void opcUa(Place place, JsonNode root) {
        if (OpcUa.isDiscovery(root)) {
            message.passOver(Reason.UNREAD, "it describes an OPC UA publisher, and holds no data");
            return;
        }
        for (JsonNode dataSet : OpcUa.dataSets(root)) {
            JsonNode fields = OpcUa.fields(dataSet);
            if (!fields.isObject()) {
                if (!fields.isMissingNode()) {
                    message.passOver(Reason.UNREAD, "an OPC UA data set is no object");
                }
                continue;
            }
            // A data set with no header may have fields of a header's names.
            JsonNode header = dataSet.path("Payload").isObject() ? dataSet : Json.newObject();
            Place common = stamped(place, header.path("Timestamp")).badIf(Qualities.isBadStatus(header.path("Status")));
            String writer = writer(header.path("DataSetWriterId"));
            fields.forEachEntry((name, field) -> {
                Place own = stamped(common.below(name), OpcUa.stamp(field));
                if (writer != null) {
                    writers.note(own.tag(), writer, message);
                }
                tree.read(own, OpcUa.unwrap(field));
            });
        }
    }

    private static @Nullable String writer(JsonNode id) {
        return id.isNumber() || id.isString() ? "the writer " + Excerpts.of(Values.toText(Json.value("", id))) : null;
    }

    /** An envelope's and Kepware's names owe nothing to the topic, unless the source gives them a beginning. */
    private Place ownName(Place place, String name) {
        if (source.tag() != null) {
            return place.below(name);
        }
        if (source.isDefault()) {
            writers.note(name, message.topic, message);
        }
        return place.named(name);
    }

    private Place stamped(Place place, JsonNode stamp) {
        return source.time() != null ? place : message.stamps.apply(place, stamp, source.zone());
    }
}
