package org.tagformula.sparkplug;

import java.util.List;
import org.tagformula.json.Readings;

/**
 * What a call of a {@link SparkplugHost} leaves its caller to do. Only the library makes one.
 *
 * @param readings to give to the session, in this order
 * @param publications to publish, in this order; a passive host has none
 * @param passedOver what was not read and why, to count and log: ten causes at most, and then how many more there were
 */
public record Outcome(List<Readings> readings, List<Publication> publications, List<String> passedOver) {}
