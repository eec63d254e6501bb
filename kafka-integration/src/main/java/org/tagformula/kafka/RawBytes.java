package org.tagformula.kafka;

import org.jspecify.annotations.Nullable;

/** A record's value as it is: a dead letter on its way out, or any other message on the way into an evaluator. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RawBytes(byte @Nullable [] value) implements RoutedMessage {}
