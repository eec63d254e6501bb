package org.tagformula.json.internal.payload;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.tagformula.core.internal.Excerpts;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.internal.Json;
import org.tagformula.json.internal.Timestamps;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.NullNode;

/**
 * Turns JSON into tags below a name. An object may tell only what has changed, but an array is always whole, so what it
 * no longer holds becomes null. The parser has bounded the depth.
 */
final class Tree {
    private static final int MOST_IN_AN_ARRAY = 1_000;
    private static final int MOST_IN_ALL_ARRAYS = 10_000;
    private static final int MOST_MEMBERS = 10_000;
    private static final String VALUE = "value";

    private final Message message;
    private final boolean heedsFlags;
    private final Elements arrays;
    private String outermost = "";
    private int inArrays;

    /** Takes whether a quality or status beside a value counts. */
    Tree(Message message, boolean heedsFlags) {
        this.message = message;
        this.heedsFlags = heedsFlags;
        arrays = new Elements(message);
    }

    /** Starts a message or an item, whose own object has this name. */
    void begin(String name) {
        outermost = name;
    }

    void read(Place place, JsonNode node) {
        read(place, node, false);
    }

    /** Takes whether it is an object's {@code value}, which has that object's name but does not replace it. */
    private void read(Place place, JsonNode node, boolean isValue) {
        if (!message.admits(place.tag())) {
            return;
        }
        if (node.isObject()) {
            readObject(place, node, isValue);
            return;
        }
        if (!isValue) {
            for (String member : message.notes.names("members:" + place.tag())) {
                read(place.below(member), NullNode.getInstance());
            }
        }
        message.notes.set("array-is-value:" + place.tag(), isValue && node.isArray());
        if (node.isArray()) {
            readArray(place, node);
        } else {
            message.add(place, Json.value(place.tag(), node));
            message.unsavedNotes.set("plain:" + place.tag(), true);
            arrays.replaceByValue(place);
        }
    }

    private void readObject(Place place, JsonNode object, boolean isValue) {
        // An array that was the object's value is only left out.
        if (!object.has(VALUE) && (isValue || !message.notes.isSet("array-is-value:" + place.tag()))) {
            arrays.replace(place, new TreeSet<>(), false);
        }
        children(place, object, (below, child) -> read(below, child, below.tag().equals(place.tag())));
        // A topic may carry both objects and plain values, which say nothing of each other.
        if (!place.tag().equals(outermost)) {
            noteMembers(place, object);
        }
    }

    private void noteMembers(Place place, JsonNode object) {
        List<String> members = object.propertyNames().stream()
                .filter(name -> !name.equals(VALUE) && !isStamp(name, object.path(name)))
                .filter(name -> message.admitsLength(place.below(name).tag()))
                .toList();
        if (!message.notes.addNames("members:" + place.tag(), members, MOST_MEMBERS)) {
            message.passOver(
                    Reason.LIMIT,
                    "a null for " + Excerpts.quoted(place.tag()) + " clears at most " + MOST_MEMBERS + " members");
        }
    }

    private void readArray(Place place, JsonNode array) {
        SortedSet<String> elements = new TreeSet<>();
        int size = values(array);
        if (size > MOST_IN_AN_ARRAY || inArrays + size > MOST_IN_ALL_ARRAYS) {
            message.passOver(
                    Reason.LIMIT,
                    "the array " + Excerpts.quoted(place.tag()) + " has " + size + " values, where an array may have "
                            + MOST_IN_AN_ARRAY + " and a message's arrays " + MOST_IN_ALL_ARRAYS);
        } else {
            inArrays += size;
            readElements(place, array, place.tag().length(), elements);
        }
        String plain = "plain:" + place.tag();
        arrays.replace(place, elements, message.unsavedNotes.isSet(plain));
        message.unsavedNotes.set(plain, false);
    }

    /** Collects each tag less the array's own name, to keep the note short. */
    private void readElements(Place place, JsonNode node, int nameLength, SortedSet<String> elements) {
        if (node.isObject() || node.isArray()) {
            children(place, node, (below, child) -> readElements(below, child, nameLength, elements));
        } else if (message.add(place, Json.value(place.tag(), node))) {
            elements.add(place.tag().substring(nameLength));
        }
    }

    /** The member {@code value} has its object's own name; any other, and any element, is one level below. */
    private void children(Place place, JsonNode parent, BiConsumer<Place, JsonNode> reader) {
        if (!message.admits(place.tag())) {
            return;
        }
        if (parent.isArray()) {
            for (int i = 0; i < parent.size(); i++) {
                reader.accept(place.below(Integer.toString(i)), parent.path(i));
            }
            return;
        }
        boolean bad = heedsFlags && Qualities.flagsBad(parent, message.notes);
        parent.forEachEntry((name, member) -> {
            if (!isStamp(name, member)) {
                Place below = name.equals(VALUE) ? place : place.below(name);
                reader.accept(below.badIf(bad && name.equalsIgnoreCase(VALUE)), member);
            }
        });
        // A sender may leave out a value that it cannot vouch for.
        if (bad
                && parent.propertyStream()
                        .allMatch(it -> Qualities.isFlag(it.getKey()) || isStamp(it.getKey(), it.getValue()))) {
            reader.accept(place, parent.path(VALUE));
        }
    }

    private static boolean isStamp(String name, JsonNode member) {
        return name.equals(Timestamps.KEY) && !member.isObject();
    }

    private static int values(JsonNode node) {
        int count = node.isObject() || node.isArray() ? 0 : 1;
        for (JsonNode child : node) {
            count += values(child);
        }
        return count;
    }
}
