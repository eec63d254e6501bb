package org.tagformula.spring.mqtt;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One connection to the broker. The client has an unrelated API for each version of the protocol. */
interface Link extends AutoCloseable {
    /** A message, which the broker sends again unless it is acknowledged. */
    @SuppressWarnings("ArrayRecordComponent")
    record Message(String topic, byte[] payload, boolean retained, Runnable acknowledge) {}

    CompletableFuture<?> connect();

    /** Subscribes to all of the filters, and completes with whether the broker granted each. */
    CompletableFuture<Boolean> subscribe();

    Optional<Message> receive(long millis) throws InterruptedException;

    @Override
    void close();
}
