package org.tagformula.sparkplug.internal;

/** Why a node's tags may be missing or out of date. The constants' names are saved. */
enum Doubt {
    NO_BIRTH("its birth has not been seen, so only metrics that come with their names are read"),
    UNKNOWN_ALIAS("it sends an alias that its birth does not define, or defines twice"),
    AFTER_DEATH("it sends data after its death, which is not read until its next birth"),
    TOO_MANY("it has metrics past a limit, which are not read"),
    GAP("messages were lost since its birth, so values may be out of date"),
    UNHEARD("messages may have been lost, and it has not been heard since");

    final String text;

    Doubt(String text) {
        this.text = text;
    }
}
