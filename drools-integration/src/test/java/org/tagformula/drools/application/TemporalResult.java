package org.tagformula.drools.application;

/** An application's class with the name of one of the plugin's facts. */
public record TemporalResult(String functionName, String text) {}
