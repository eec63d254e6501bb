package org.tagformula.drools.internal.plan.devices;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Lets a pattern be matched as if it were a tag: each placeholder becomes a mark, of characters that no name has. */
final class Marks {
    /** Where Unicode's private use begins. A mark is a placeholder's spelling with its ASCII moved there. */
    private static final int SHIFT = 0xE100;

    private static final String STAR = hide("{*");
    private static final Pattern MARK = Pattern.compile(hide("{") + ".*?" + hide("}"));

    private Marks() {}

    /** A suffix keeps the placeholders apart from those of the same name in another pattern. */
    static Map<String, String> of(TagPattern pattern, String suffix) {
        Map<String, String> marks = new HashMap<>();
        pattern.placeholders()
                .forEach(name -> marks.put(name, hide(pattern.spelling(name).replace("}", suffix + "}"))));
        return marks;
    }

    static String tagOf(TagPattern pattern, String suffix) {
        return pattern.fill(of(pattern, suffix));
    }

    static String patternOf(String tag) {
        return move(tag.replace("{", "{{").replace("}", "}}"), SHIFT, 0);
    }

    /** Ranks a segment by how much it fixes: plain text is highest, and a star is below zero. */
    static int literalness(String segment) {
        String literal = MARK.matcher(segment).replaceAll("");
        return literal.equals(segment) ? Integer.MAX_VALUE : segment.startsWith(STAR) ? -1 : literal.length();
    }

    /** Returns whether two segments could stand for the same text, to judge by how they begin and end. */
    static boolean mayAgree(String one, String other) {
        String[] a = MARK.split(one, -1);
        String[] b = MARK.split(other, -1);
        if (a.length == 1 && b.length == 1) {
            return one.equals(other);
        }
        String endOfA = a[a.length - 1];
        String endOfB = b[b.length - 1];
        return (a[0].startsWith(b[0]) || b[0].startsWith(a[0])) && (endOfA.endsWith(endOfB) || endOfB.endsWith(endOfA));
    }

    private static String hide(String text) {
        return move(text, 0, SHIFT);
    }

    private static String move(String text, int from, int to) {
        StringBuilder moved = new StringBuilder();
        text.chars().forEach(c -> moved.append((char) (c >= from && c < from + 128 ? c - from + to : c)));
        return moved.toString();
    }
}
