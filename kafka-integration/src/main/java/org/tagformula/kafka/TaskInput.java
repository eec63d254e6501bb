package org.tagformula.kafka;

/** A part of an input record, which waits in its task until it is due. */
sealed interface TaskInput extends RoutedMessage permits KeyedReadings, KeyedCommand {
    /** Returns the record's partition. */
    int source();

    long offset();

    /** Returns its number among the record's parts. */
    int part();

    /** Returns the instant at which it applies, which is after its stamp if it is late. */
    long due();
}
