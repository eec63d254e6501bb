package org.tagformula.drools;

/** An application's own fact. */
public class Pumpset {
    private String id;
    private boolean running;
    private double litresPerSecond;

    public Pumpset(String id, boolean running, double litresPerSecond) {
        this.id = id;
        this.running = running;
        this.litresPerSecond = litresPerSecond;
    }

    public String getId() {
        return id;
    }

    public void setId(String id) {
        this.id = id;
    }

    public boolean isRunning() {
        return running;
    }

    public void setRunning(boolean running) {
        this.running = running;
    }

    public double getLitresPerSecond() {
        return litresPerSecond;
    }

    public void setLitresPerSecond(double litresPerSecond) {
        this.litresPerSecond = litresPerSecond;
    }

    public boolean stop() {
        running = false;
        return true;
    }
}
