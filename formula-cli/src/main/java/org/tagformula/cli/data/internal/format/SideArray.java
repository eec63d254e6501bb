package org.tagformula.cli.data.internal.format;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tagformula.cli.data.internal.cell.Headings.Role;
import org.tagformula.cli.data.internal.cell.States;
import org.tagformula.cli.data.internal.cell.Text;

/** An array of objects that have no time of their own, which may be parts of the record around it rather than rows. */
final class SideArray {
    private static final Pattern NUMBERING =
            Pattern.compile("(?i)id|index|idx|no|nr|num|number|ch|channel|phase|port|slot|serial|sn|name|tag|key");

    private static final Pattern LABELS = Pattern.compile("(?i).*(?:tags|labels|attributes|dimensions)");

    private final String path;
    private final List<JsonRecord> elements;
    private final JsonKeys keys;

    SideArray(String path, List<JsonRecord> elements, JsonKeys keys) {
        this.path = path;
        this.elements = elements;
        this.keys = keys;
    }

    /**
     * Whether the elements belong in the record around them.
     *
     * @param complete whether that record is a reading or a history in itself, so that other arrays only describe it
     */
    boolean belongsIn(JsonRecord around, boolean complete) {
        if (elements.stream().anyMatch(keys::isTimed)) {
            return false;
        }
        boolean wrapped = JsonKeys.isWrapper(path);
        if ((complete && !wrapped) || holdsLabels(around)) {
            return true;
        }
        boolean timed = keys.isTimed(around);
        if (!timed
                && elements.stream()
                        .flatMap(element -> element.cells.stream())
                        .anyMatch(cell -> keys.isEvident(cell.text()))) {
            return false;
        }
        return elements.stream().noneMatch(this::namesItself)
                && (wrapped ? timed && collides(around) : collides(around) || numberingKey() != null);
    }

    /** Whether it is such as {@code "labels": [{"key": "site", "value": "north"}]}, beside measurements. */
    private boolean holdsLabels(JsonRecord around) {
        return LABELS.matcher(path).matches()
                && keys.hasMeasurement(around)
                && elements.stream().noneMatch(keys::hasMeasurement);
    }

    private boolean namesItself(JsonRecord element) {
        boolean valued = keys.has(element.keys, Role.VALUE, Role.MAYBE_VALUE);
        return IntStream.range(0, element.keys.size()).anyMatch(i -> {
            String key = element.keys.get(i);
            Role role = keys.role(key);
            return keys.isGiven(key)
                    || role == Role.TAG
                    || role == Role.DEVICE_ID
                    || (role.namesSomething()
                            && (element.cells.get(i).numeral() == null || (valued && !key.equals("id"))));
        });
    }

    /** Whether, as rows of one instant, the elements would overwrite each other or the record around them. */
    private boolean collides(JsonRecord around) {
        Set<String> seen = new HashSet<>(around.keys);
        return !elements.stream().flatMap(element -> element.keys.stream()).allMatch(seen::add);
    }

    /** Returns the key, such as "id" or the "string" of "strings", that tells the elements apart. */
    private @Nullable String numberingKey() {
        JsonRecord first = elements.get(0);
        String plural = Text.lower(JsonKeys.leaf(path));
        return first.keys.stream()
                .filter(key -> NUMBERING.matcher(key).matches()
                        || plural.equals(Text.lower(key) + "s")
                        || keys.role(key).namesSomething())
                .filter(key -> !key.equalsIgnoreCase("id")
                        || elements.stream().anyMatch(element -> !holdsOnlyWords(element, key)))
                .filter(this::differsInEach)
                .findFirst()
                .orElse(null);
    }

    /** Returns the first key if it holds names, as "mount" does. Unlike places, they survive a change of order. */
    private @Nullable String namingKey() {
        return elements.get(0).keys.stream()
                .limit(1)
                .filter(key ->
                        differsInEach(key) && !States.isHeading(key) && !keys.has(List.of(key), Role.VALUE, Role.UNIT))
                .filter(key -> elements.stream()
                        .allMatch(element -> keys.hasMeasurement(element) && isName(element.text(key))))
                .findFirst()
                .orElse(null);
    }

    private static boolean isName(String text) {
        return text.matches("(?!null|NaN)\\p{L}[^/]*") && !States.isWord(Text.lower(text));
    }

    private boolean differsInEach(String key) {
        return elements.stream()
                        .map(element -> element.text(key))
                        .filter(text -> !text.isEmpty())
                        .distinct()
                        .count()
                == elements.size();
    }

    /** Beside words alone, an id is the code of what they say, as of an error or the weather. */
    private static boolean holdsOnlyWords(JsonRecord element, String except) {
        return IntStream.range(0, element.keys.size())
                .filter(i -> !element.keys.get(i).equals(except))
                .mapToObj(element.cells::get)
                .allMatch(cell -> cell.numeral() == null && !cell.text().matches("null|NaN|true|false"));
    }

    /** Adds each element's values under the array's path and the element's number, or else its place. */
    void addTo(JsonRecord around) {
        String numbering = numberingKey();
        numbering = numbering == null ? namingKey() : numbering;
        for (int index = 0; index < elements.size(); index++) {
            JsonRecord element = elements.get(index);
            String stem = (JsonKeys.isWrapper(path) ? path.substring(0, path.lastIndexOf('/') + 1) : path + "/")
                    + (numbering == null ? Integer.toString(index) : element.text(numbering));
            for (int i = 0; i < element.keys.size(); i++) {
                String key = element.keys.get(i);
                if (!key.equals(numbering)) {
                    around.add(key.equalsIgnoreCase("value") ? stem : stem + "/" + key, element.cells.get(i));
                }
            }
        }
    }
}
