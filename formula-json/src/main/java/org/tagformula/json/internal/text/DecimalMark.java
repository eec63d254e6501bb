package org.tagformula.json.internal.text;

public enum DecimalMark {
    POINT,
    COMMA
}
