package org.tagformula.kafka;

/** What a router puts out. Readings, commands and watermarks cross the repartition topic. */
sealed interface RoutedMessage permits TaskInput, Watermark, RawBytes {}
