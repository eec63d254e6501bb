package org.tagformula.spring.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code formula}.
 *
 * @param rules Files, folders and patterns that hold the rules. One without classpath: is on disk, and one that starts with optional: may be missing.
 * @param allowedLateness How far behind the clock the formulae run, so that readings up to this late are put in order.
 * @param drainTimeout How long shutdown waits for listeners, subscribers and channels to take the remaining events.
 * @param reportUnmatchedAfter How long a condition or rule may wait for a tag, once readings have begun, before it is reported.
 * @param keepHistoryFor How long the history of notifications is kept. With 0s there is none.
 * @param pseudoClock Time at which to start a clock that moves only when it is advanced. For tests.
 * @param limits Bounds on work and memory, by name, such as max-tags.
 * @param reload Reloading of rule files.
 * @param drools Options of the Drools build and session.
 * @param state Saving of state.
 */
@ConfigurationProperties("formula")
public record FormulaProperties(
        @DefaultValue("optional:classpath:rules/") List<String> rules,
        @DefaultValue("0s") Duration allowedLateness,
        @DefaultValue("10s") Duration drainTimeout,
        @DefaultValue("10m") Duration reportUnmatchedAfter,
        @DefaultValue("90d") Duration keepHistoryFor,
        @Nullable Instant pseudoClock,
        @DefaultValue Map<String, Long> limits,
        @DefaultValue Reload reload,
        @DefaultValue Drools drools,
        @DefaultValue State state) {

    /**
     * The settings under {@code formula.reload}.
     *
     * @param enabled Whether to reload rule files on disk when they change.
     * @param interval How often to look at the files. An edit applies once it has been seen twice.
     */
    public record Reload(
            @DefaultValue("true") boolean enabled,
            @DefaultValue("500ms") Duration interval) {
        /** Refuses an interval that is not positive. */
        public Reload {
            if (interval.toMillis() < 1) {
                throw new IllegalArgumentException("formula.reload.interval must be at least 1ms");
            }
        }
    }

    /**
     * The settings under {@code formula.drools}.
     *
     * @param executableModel Whether to build DRL with the executable model in place of the classic one.
     * @param stream Whether to build DRL in STREAM mode, which rules on events need.
     * @param join Whether the application fires the rules of its own KieSession bean. If not, a thread of the plugin's does.
     */
    public record Drools(
            @DefaultValue("false") boolean executableModel,
            @DefaultValue("true") boolean stream,
            @DefaultValue("false") boolean join) {}

    /**
     * The settings under {@code formula.state}.
     *
     * @param enabled Whether to use the configured store. Without a store nothing is saved.
     * @param directory Directory to save the state in.
     * @param saveInterval Longest time that a reading stays unsaved.
     * @param tellUnsavedAfter How long the store must have been failing before events go out unsaved. By default they wait.
     * @param jdbc Saving in a database.
     */
    public record State(
            @DefaultValue("true") boolean enabled,
            @Nullable String directory,
            @DefaultValue("1s") Duration saveInterval,
            @Nullable Duration tellUnsavedAfter,
            @DefaultValue Jdbc jdbc) {}

    /**
     * The settings under {@code formula.state.jdbc}.
     *
     * @param enabled Whether to save the state through the application's DataSource. Giving a name turns this on.
     * @param name Name of this application's state among others in the database.
     */
    public record Jdbc(@Nullable Boolean enabled, @Nullable String name) {}
}
