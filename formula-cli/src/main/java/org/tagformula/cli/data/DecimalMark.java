package org.tagformula.cli.data;

enum DecimalMark {
    POINT,
    COMMA
}
