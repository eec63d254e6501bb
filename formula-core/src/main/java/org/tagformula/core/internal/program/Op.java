package org.tagformula.core.internal.program;

/** The instruction set. An instruction is an opcode and three operands, and writes the next free slot. */
final class Op {
    static final int WIDTH = 4;

    // The commonest come first, in the order that the interpreter's tests rely on.
    static final int ADD = 0;
    static final int SUBTRACT = 1;
    static final int MULTIPLY = 2;
    static final int DIVIDE = 3;
    static final int LESS = 4;
    static final int LESS_OR_EQUAL = 5;
    static final int AND = 6;
    static final int OR = 7;
    static final int NOT = 8;
    static final int CHOICE = 9;
    static final int EQUAL = 10;
    static final int NOT_EQUAL = 11;
    static final int SAME = 12;
    static final int NOT_SAME = 13;
    static final int DEFAULT = 14;
    static final int NEGATE = 15;
    static final int REMAINDER = 16;
    static final int ABS = 17;
    static final int MAX = 18;
    static final int MIN = 19;
    /** The third operand is the function's code. */
    static final int CALL_ONE = 20;

    static final int CALL_TWO = 21;
    static final int BIT_NOT = 22;
    static final int BIT_AND = 23;
    static final int BIT_OR = 24;
    static final int BIT_XOR = 25;
    static final int SHIFT_LEFT = 26;
    static final int SHIFT_RIGHT = 27;
    static final int SHIFT_RIGHT_UNSIGNED = 28;

    // From here on, operands may be strings or of a type known only when they are read.
    static final int BOX_BOOLEAN = 29;
    /** The third operand is the set of types that the result may have. */
    static final int MIXED_ADD = 30;
    /** The third operand is the opcode of the plain comparison. */
    static final int MIXED_COMPARE = 31;

    static final int MIXED_DEFAULT = 32;
    static final int MIXED_CHOICE = 33;

    private Op() {}
}
