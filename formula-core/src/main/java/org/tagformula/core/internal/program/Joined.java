package org.tagformula.core.internal.program;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Two pieces of text, copied only when read, so that a long chain of joins takes linear time and memory. */
final class Joined {
    private final Object left;
    private final Object right;
    private final long length;

    private Joined(Object left, Object right) {
        this.left = left;
        this.right = right;
        this.length = lengthOf(left) + lengthOf(right);
    }

    static Joined of(Object left, Object right) {
        return new Joined(left, right);
    }

    long length() {
        return length;
    }

    private static long lengthOf(Object piece) {
        return piece instanceof Joined joined ? joined.length : piece.toString().length();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        Deque<Object> pending = new ArrayDeque<>(List.of(this));
        while (!pending.isEmpty()) {
            Object piece = pending.pop();
            if (piece instanceof Joined joined) {
                pending.push(joined.right);
                pending.push(joined.left);
            } else {
                text.append(piece);
            }
        }
        return text.toString();
    }
}
