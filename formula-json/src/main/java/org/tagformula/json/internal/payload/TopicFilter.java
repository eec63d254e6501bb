package org.tagformula.json.internal.payload;

import java.util.List;
import java.util.function.BiPredicate;
import org.tagformula.core.internal.Excerpts;

/** Topics as MQTT names them: {@code +} is any one level, and a last {@code #} any number. */
public record TopicFilter(List<String> levels) {
    private static final String ONE = "+";
    private static final String REST = "#";

    public static TopicFilter parse(String text) {
        if (text.isEmpty() || !text.matches("((\\+|[^+#/]*+)/)*+(\\+|#|[^+#/]*+)")) {
            throw new IllegalArgumentException(Excerpts.quoted(text)
                    + " is no topic filter: + must be a whole level, and # the whole last one, as in tele/+/SENSOR");
        }
        return new TopicFilter(levelsOf(text));
    }

    static List<String> levelsOf(String topic) {
        return List.of(topic.split("/", -1));
    }

    boolean matches(String topic) {
        return fits(levelsOf(topic), (mine, theirs) -> mine.equals(ONE) || mine.equals(theirs));
    }

    /** Returns whether every topic of another filter is one of this. */
    public boolean covers(TopicFilter other) {
        return fits(other.levels, (mine, theirs) -> mine.equals(theirs) || (mine.equals(ONE) && !theirs.equals(REST)));
    }

    /** Returns whether some topic fits both. */
    public boolean overlaps(TopicFilter other) {
        BiPredicate<String, String> meet =
                (mine, theirs) -> mine.equals(theirs) || mine.equals(ONE) || theirs.equals(ONE);
        return fits(other.levels, meet) || other.fits(levels, meet);
    }

    private boolean fits(List<String> other, BiPredicate<String, String> level) {
        for (int i = 0; i < levels.size(); i++) {
            if (levels.get(i).equals(REST)) {
                return true;
            }
            if (i == other.size() || !level.test(levels.get(i), other.get(i))) {
                return false;
            }
        }
        return levels.size() == other.size();
    }

    @Override
    public String toString() {
        return String.join("/", levels);
    }
}
