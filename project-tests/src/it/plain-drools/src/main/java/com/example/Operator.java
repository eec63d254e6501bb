package com.example;

/** A fact that the application had before it had formulae. */
public class Operator {
    private final String name;
    private final boolean onDuty;

    public Operator(String name, boolean onDuty) {
        this.name = name;
        this.onDuty = onDuty;
    }

    public String getName() {
        return name;
    }

    public boolean isOnDuty() {
        return onDuty;
    }
}
