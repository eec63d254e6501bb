package org.tagformula.json.internal.payload;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tagformula.core.Values;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.internal.Json;
import org.tagformula.json.internal.Timestamps;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds the names, values, stamps and qualities in each layout of JSON. */
final class Layouts {
    private static final String DATA = "data";
    private static final String VALUES = "values";
    private static final String MESSAGES = "Messages";
    private static final int MOST_FIELDS = 10_000;

    private final Source source;
    private final Message message;
    private final TagWriters writers;
    private final Tree tree;
    private final Outages outages;

    Layouts(Source source, Message message, TagWriters writers) {
        this.source = source;
        this.message = message;
        this.writers = writers;
        tree = new Tree(message, source.quality() == null);
        outages = new Outages(message);
    }

    void read(Place place, JsonNode root) {
        tree.begin(place.tag());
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
        } else if (OpcUa.isMetadata(root)) {
            opcUa(place, root);
        } else if (OpcUa.looksLike(root)) {
            opcUa(place, root);
            // Outside an array of data sets it is also plain JSON, and rules may name its members by their whole paths.
            if (root instanceof ObjectNode object) {
                tree.read(
                        place,
                        root.path(MESSAGES).isArray()
                                ? Json.newObject().setAll(object).without(MESSAGES)
                                : root);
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
                Place own = stamped(named, entry.path("t")).badIf(Qualities.isBad(entry.path("q"), message.notes));
                tree.read(outages.follow(own, place.time()), entry.path("v"));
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
            if (fields.isObject() || fields.isMissingNode() || fields.isNull()) {
                // A data set with no header may have fields of a header's names.
                dataSet(place, OpcUa.isHeaded(dataSet) ? dataSet : Json.newObject(), fields);
            } else {
                message.passOver(Reason.UNREAD, "an OPC UA data set is no object");
            }
        }
    }

    private void dataSet(Place place, JsonNode header, JsonNode fields) {
        Place common = stamped(place, header.path("Timestamp")).badIf(Qualities.isBadStatus(header.path("Status")));
        String writer = writer(header.path(header.has("DataSetWriterId") ? "DataSetWriterId" : "DataSetWriterName"));
        fields.forEachEntry((name, field) -> {
            Place own = stamped(common.below(name), OpcUa.stamp(field));
            if (writer != null) {
                writers.note(own.tag(), writer, message);
            }
            tree.read(outages.follow(own.badIf(OpcUa.isBad(field)), common.time()), OpcUa.unwrap(field));
        });
        if (!message.admitsLength(place.tag())) {
            return;
        }
        String key = "fields:" + (writer == null ? "" : writer) + ":" + place.tag();
        if (common.bad()) {
            for (String name : message.notes.names(key)) {
                if (!fields.has(name)) {
                    tree.read(outages.follow(common.below(name), common.time()), NullNode.getInstance());
                }
            }
        }
        List<String> names =
                fields.propertyNames().stream().filter(message::admitsLength).toList();
        if (!message.notes.addNames(key, names, MOST_FIELDS)) {
            message.passOver(Reason.LIMIT, "a bad status clears at most " + MOST_FIELDS + " of a data set's fields");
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
        writers.note(name, message.topic, message);
        return place.named(name);
    }

    private Place stamped(Place place, JsonNode stamp) {
        return source.time() != null ? place : message.stamps.apply(place, stamp, source.zone());
    }
}
