package org.tagformula.drools.telephony;

/** An application's class with the name of one of the plugin's facts. */
public record CallResult(String functionName, String text) {}
