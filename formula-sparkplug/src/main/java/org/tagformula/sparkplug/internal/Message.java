package org.tagformula.sparkplug.internal;

/** A node's message, and when it arrived. */
record Message(Topic topic, Payload payload, long arrived) {}
