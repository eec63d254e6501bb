package org.tagformula.reliability.simulation;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.tagformula.drools.state.StateStore;

/** Records in memory, whose saves can be made to fail. */
final class FailingStore implements StateStore {
    private final Map<String, byte[]> records = new HashMap<>();
    private boolean failing;
    private boolean failsAfterNextSave;
    private boolean lastSaveFailed;
    private int saves;

    synchronized FailingStore copy() {
        FailingStore copy = new FailingStore();
        copy.records.putAll(records);
        return copy;
    }

    synchronized void setFailing(boolean fails) {
        failing = fails;
    }

    synchronized void failAfterNextSave() {
        failsAfterNextSave = true;
    }

    synchronized boolean lastSaveFailed() {
        return lastSaveFailed;
    }

    synchronized int saves() {
        return saves;
    }

    @Override
    public synchronized void load(BiConsumer<String, byte[]> consumer) {
        records.forEach(consumer);
    }

    @Override
    public synchronized void save(Map<String, byte[]> changes) throws IOException {
        lastSaveFailed = failing;
        if (failing) {
            throw new IOException("the disk is full", new PlannedFailure());
        }
        saves++;
        failing = failsAfterNextSave;
        changes.forEach((key, bytes) -> records.compute(key, (same, old) -> bytes));
    }
}
