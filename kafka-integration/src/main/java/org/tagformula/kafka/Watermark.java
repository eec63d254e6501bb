package org.tagformula.kafka;

/** A router's promise that all of its readings that are due up to a time have been sent. */
final class Watermark implements RoutedMessage {
    final int source;
    final long time;
    /** The earliest instant that the router knows of. */
    final long origin;
    /** Kafka Streams tells only a partitioner how many partitions there are, so the partitioner fills this in. */
    int partitions;

    Watermark(int source, long time, long origin) {
        this.source = source;
        this.time = time;
        this.origin = origin;
    }
}
