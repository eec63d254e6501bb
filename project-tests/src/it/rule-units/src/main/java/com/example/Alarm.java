package com.example;

import java.time.Instant;
import java.util.Map;

/** A condition that is raised for one device. */
public record Alarm(String condition, Map<String, String> device, Instant raisedAt) {}
