package org.tagformula.kafka;

/** What a router puts out. Readings and watermarks cross the repartition topic. */
sealed interface RoutedMessage permits KeyedReadings, Watermark, RawBytes {}
