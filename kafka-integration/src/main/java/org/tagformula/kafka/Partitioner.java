package org.tagformula.kafka;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.StreamPartitioner;

/** Sends readings to their key's partition, and watermarks and shared tags to every partition. */
final class Partitioner implements StreamPartitioner<String, RoutedMessage> {
    /** Hashes as Kafka's producer does. Saved state lies where this says, so it can never change. */
    static int partitionOf(String key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % partitions;
    }

    @Override
    @SuppressWarnings("removal") // Still the one abstract method; its successor only adds the headers.
    public Optional<Set<Integer>> partitions(String topic, String key, RoutedMessage message, int partitions) {
        if (message instanceof Watermark watermark) {
            watermark.partitions = partitions;
        }
        return Optional.of(
                key.equals(PartitionKeys.EVERYWHERE)
                        ? IntStream.range(0, partitions).boxed().collect(Collectors.toSet())
                        : Set.of(partitionOf(key, partitions)));
    }
}
