package org.tagformula.json.internal.payload;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The layouts of OPC UA PubSub's JSON, as in versions 1.04 and 1.05 of the standard's parts 6 and 14. */
final class OpcUa {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Set<String> DATA_TYPES =
            Set.of("ua-data", "ua-keyframe", "ua-deltaframe", "ua-event", "ua-keepalive");

    /** The members of a DataValue, a Variant and an ExtensionObject, which all wrap one value. */
    private static final Pattern WRAPPING = Pattern.compile(
            "Value|Body|(Ua)?Type(Id)?|Encoding|Dimensions|Status(Code)?|(Source|Server)(Timestamp|Pico[sS]econds)");

    /** Int64, UInt64, Float and Double, which are or may be written as strings. */
    private static final Set<Double> QUOTED_TYPES = Set.of(8.0, 9.0, 10.0, 11.0);

    private static final Pattern QUOTED_NUMBER = Pattern.compile("-?(\\d{1,20}|Infinity)|NaN");
    private static final double STATUS_CODE_TYPE = 19;

    private OpcUa() {}

    /** Returns whether headers show that it is a message with data. */
    static boolean looksLike(JsonNode root) {
        return DATA_TYPES.contains(type(root))
                || (root.has("Messages")
                        && root.has("MessageId")
                        && dataSets(root).stream().anyMatch(OpcUa::hasFields))
                || dataSets(root).stream()
                        .anyMatch(each ->
                                hasWriter(each) && (hasFields(each) || Qualities.isBadStatus(each.path("Status"))));
    }

    /** Returns whether it is a message about the publisher, such as its metadata. */
    static boolean isDiscovery(JsonNode root) {
        return type(root).startsWith("ua-") && !DATA_TYPES.contains(type(root));
    }

    static boolean isMetadata(JsonNode root) {
        return type(root).equals("ua-metadata");
    }

    private static String type(JsonNode message) {
        return message.path("MessageType").stringValue("");
    }

    private static boolean hasFields(JsonNode dataSet) {
        return dataSet.path("Payload").isObject();
    }

    private static boolean hasWriter(JsonNode dataSet) {
        return dataSet.has("DataSetWriterId") || dataSet.has("DataSetWriterName");
    }

    /** The network message's header is optional, and so is the array around a single data set. */
    static List<JsonNode> dataSets(JsonNode root) {
        JsonNode messages = root.has("Messages") ? root.path("Messages") : root;
        return messages.isArray() ? messages.valueStream().toList() : List.of(messages);
    }

    /** Returns a data set's fields: none if it only keeps the connection alive, and all of it if it has no header. */
    static JsonNode fields(JsonNode dataSet) {
        return isHeaded(dataSet) ? dataSet.path("Payload") : dataSet;
    }

    static boolean isHeaded(JsonNode dataSet) {
        return hasFields(dataSet) || hasWriter(dataSet) || DATA_TYPES.contains(type(dataSet));
    }

    static JsonNode stamp(JsonNode field) {
        return field.path(field.hasNonNull("SourceTimestamp") ? "SourceTimestamp" : "ServerTimestamp");
    }

    /** Returns a field without its wrappings, and with null for whatever has a bad status. */
    static JsonNode unwrap(JsonNode node) {
        if (node.isArray()) {
            ArrayNode elements = NODES.arrayNode();
            node.forEach(element -> elements.add(unwrap(element)));
            return elements;
        }
        if (!node.isObject()) {
            return node;
        }
        if (isWrapping(node)) {
            return isBad(node) ? NODES.nullNode() : unwrap(content(node));
        }
        ObjectNode members = NODES.objectNode();
        node.forEachEntry((name, member) -> members.set(name, unwrap(member)));
        return members.without("UaTypeId");
    }

    /** Returns whether a field has a bad status, or is one: that is what a publisher sends in place of a bare value. */
    static boolean isBad(JsonNode field) {
        boolean isStatus = builtInType(field) == STATUS_CODE_TYPE;
        return isWrapping(field)
                && Stream.of(field.path("Status"), field.path("StatusCode"), isStatus ? content(field) : field)
                        .anyMatch(Qualities::isBadStatus);
    }

    /** A structure may have members of the same names, such as a status in words. */
    private static boolean isWrapping(JsonNode node) {
        if (!node.isObject()) {
            return false;
        }
        if (node.propertyNames().stream().allMatch(name -> name.equals("Code") || name.equals("Symbol"))) {
            return node.isEmpty() || Qualities.isBadStatus(node);
        }
        return node.propertyNames().stream().allMatch(WRAPPING.asMatchPredicate())
                && !node.path("Type").isString()
                && (node.has("Value") || !node.path("Status").isString() || Qualities.isBadStatus(node.path("Status")));
    }

    private static JsonNode content(JsonNode wrapping) {
        JsonNode content = wrapping.path(wrapping.has("Value") ? "Value" : "Body");
        return QUOTED_TYPES.contains(builtInType(wrapping)) ? unquoted(content) : content;
    }

    private static JsonNode unquoted(JsonNode content) {
        if (content.isArray()) {
            return NODES.arrayNode()
                    .addAll(content.valueStream().map(OpcUa::unquoted).toList());
        }
        return content.isString()
                        && QUOTED_NUMBER.matcher(content.stringValue()).matches()
                ? NODES.numberNode(Double.parseDouble(content.stringValue()))
                : content;
    }

    private static double builtInType(JsonNode wrapping) {
        JsonNode type = wrapping.path(wrapping.has("UaType") ? "UaType" : "Type");
        return type.isNumber() ? type.numberValue().doubleValue() : 0;
    }
}
