package org.tagformula.core;

/** The named bounds on work and memory. Each is checked before the work that it guards. */
public enum Limit {
    /** Characters in one formula. */
    MAX_FORMULA_LENGTH("maxFormulaLength", 100_000, 10_000_000),
    /** Brackets, calls and prefix operators inside one another. The ceiling keeps the parser within a small stack. */
    MAX_NESTING_DEPTH("maxNestingDepth", 200, 250),
    /** Characters in a tag's name. */
    MAX_TAG_NAME_LENGTH("maxTagNameLength", 1_024, Integer.MAX_VALUE),
    /** Characters in a string value, whether read or joined. */
    MAX_STRING_LENGTH("maxStringLength", 65_536, Integer.MAX_VALUE / 2),
    /** Tags in one engine. */
    MAX_TAGS("maxTags", 2_000_000, Integer.MAX_VALUE),
    /** Instances of formulae and conditions with placeholders in one session. */
    MAX_DEVICE_INSTANCES("maxDeviceInstances", 1_000_000, Integer.MAX_VALUE),
    /** Past values that one temporal call keeps. Those that move in steps keep none. */
    MAX_WINDOW_SAMPLES("maxWindowSamples", 2_000_000, Integer.MAX_VALUE / 4),
    /** Milliseconds by which a reading's stamp may be ahead of a session's clock. */
    MAX_READING_LEAD_MILLIS("maxReadingLeadMillis", 300_000, Long.MAX_VALUE / 4),
    /** Readings that a session has accepted and not yet applied. */
    MAX_QUEUED_READINGS("maxQueuedReadings", 1_000_000, Integer.MAX_VALUE),
    /** Notification events that wait in memory for a subscriber or a state store. */
    MAX_UNDELIVERED_EVENTS("maxUndeliveredEvents", 100_000, Integer.MAX_VALUE),
    /** Notification events that wait in a state store for a subscriber. */
    MAX_STORED_EVENTS("maxStoredEvents", 1_000_000, Integer.MAX_VALUE),
    /** Retired devices that a session remembers, so that only a new reading starts them again. */
    MAX_RETIRED_DEVICES("maxRetiredDevices", 100_000, Integer.MAX_VALUE),
    /** Notes that a session keeps for one source of readings. */
    MAX_SOURCE_NOTES("maxSourceNotes", 1_000_000, Integer.MAX_VALUE);

    private final String settingName;
    final long defaultValue;
    final long ceiling;

    Limit(String settingName, long defaultValue, long ceiling) {
        this.settingName = settingName;
        this.defaultValue = defaultValue;
        this.ceiling = ceiling;
    }

    /** Returns the name that messages and settings use, such as {@code maxFormulaLength}. */
    @Override
    public String toString() {
        return settingName;
    }
}
