package org.tagformula.core.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of the syntax tree. A long chain of operators is a deep tree, so nothing may recurse over it. */
public final class Node {
    public enum Kind {
        LITERAL,
        INTERVAL,
        NAME,
        CALL,
        OPERATION,
        /** Wrong in a way already reported. */
        INVALID
    }

    /** The node's place in the tree's list, where operands come before what uses them. */
    public final int index;

    public final Kind kind;
    /** The literal's value, the interval's duration, the name or the operator. */
    public final @Nullable Object value;

    public final List<Node> operands;
    public final int start;
    public final int end;

    /** The span with any brackets around the node. */
    int outerStart;

    int outerEnd;

    Node(int index, Kind kind, @Nullable Object value, List<Node> operands, int start, int end) {
        this.index = index;
        this.kind = kind;
        this.value = value;
        this.operands = operands;
        this.start = start;
        this.end = end;
        this.outerStart = start;
        this.outerEnd = end;
    }

    public boolean isBracketed() {
        return outerStart < start;
    }
}
