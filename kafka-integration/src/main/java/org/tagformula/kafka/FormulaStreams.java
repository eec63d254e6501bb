package org.tagformula.kafka;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.tagformula.core.Limits;
import org.tagformula.drools.Condition;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.NotificationEvent;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.SessionBuilder;
import org.tagformula.drools.internal.kie.BuiltRulebase;
import org.tagformula.drools.internal.plan.conditions.ConditionCheck;
import org.tagformula.drools.internal.plan.devices.TagPattern;
import org.tagformula.json.PayloadReader;
import org.tagformula.json.Readings;

/**
 * Turns a topic of readings into a stream of notification events. Each task runs one {@link FormulaSession}, so a DRL
 * rule sees only the facts of its own partition.
 *
 * <pre>{@code
 * StreamsBuilder builder = new StreamsBuilder();
 * FormulaStreams.of(rulebase)
 *         .partitionBy("site")
 *         .events(builder, "readings")
 *         .to("notification-events", Produced.with(Serdes.String(), FormulaSerdes.events()));
 * new KafkaStreams(builder.build(), FormulaStreams.config("plant-alarms", servers)).start();
 * }</pre>
 */
public final class FormulaStreams {
    private static final Logger LOG = LoggerFactory.getLogger(FormulaStreams.class);
    private static final int LONGEST_DAYS = 36_500;

    private final Rulebase rulebase;
    private final List<String> sharedTags = new ArrayList<>();
    private final List<Consumer<SessionBuilder>> customizers = new ArrayList<>();
    private InputFormat format = InputFormat.envelope();
    private Duration allowedLateness = Duration.ZERO;
    private Duration heartbeat = Duration.ofMillis(200);
    private Limits limits = Limits.defaults();
    private @Nullable String placeholder;
    private @Nullable String deadLetterTopic;
    private @Nullable InstantSource clock;
    private @Nullable List<String> commandSecrets;
    private boolean ignoreRecordTimestamps;
    private boolean testDriver;
    /** Lets the conformance test watch a formula's values, which no event carries. */
    Consumer<FormulaSession> onStart = session -> {};

    private FormulaStreams(Rulebase rulebase) {
        this.rulebase = rulebase;
    }

    /** Starts the options for running a rulebase. */
    public static FormulaStreams of(Rulebase rulebase) {
        return new FormulaStreams(rulebase);
    }

    /**
     * Returns settings for Kafka Streams: exactly-once processing, which is required, one standby of each task, and no
     * use of local state that is more than a day old.
     */
    public static Properties config(String applicationId, String bootstrapServers) {
        Properties config = new Properties();
        config.setProperty(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
        config.setProperty(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        config.setProperty(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.setProperty(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, "1");
        // A changelog keeps deletions for a day. An older store would miss them, and bring cleared alarms back.
        config.setProperty(
                StreamsConfig.STATE_CLEANUP_DIR_MAX_AGE_MS_CONFIG,
                String.valueOf(Duration.ofDays(1).toMillis()));
        return config;
    }

    /** Names the placeholder whose values are spread over the partitions. Without one, one task runs everything. */
    public FormulaStreams partitionBy(String name) {
        placeholder = name.replaceFirst("^\\{(.*)}$", "$1").replaceFirst("^\\*", "");
        return this;
    }

    /** Declares tags that every task gets, by name or by a pattern such as <code>weather/{measure}</code>. */
    public FormulaStreams shared(String... tags) {
        for (String tag : tags) {
            try {
                TagPattern.parse(tag);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("the shared tag \"" + tag + "\": " + e.getMessage(), e);
            }
            sharedTags.add(tag);
        }
        return this;
    }

    /** Runs the formulae this far behind, so that readings up to this late apply at their own time. */
    public FormulaStreams allowedLateness(Duration lateness) {
        allowedLateness = atLeast(0, "allowedLateness", lateness);
        return this;
    }

    /** Sets how often each input partition tells every task the time; 200 milliseconds by default. */
    public FormulaStreams heartbeat(Duration interval) {
        heartbeat = atLeast(1, "heartbeat", interval);
        return this;
    }

    /**
     * Reads another format than the JSON envelope. A record on which either argument throws is a dead letter,
     * unless the cause is a {@link org.apache.kafka.common.errors.RetriableException}, which stops the task at that record.
     *
     * @param serde already configured, and fit for several threads; it is not closed
     * @param toReadings is given the record's key as text, or null, and its value
     */
    public <V> FormulaStreams readAs(Serde<V> serde, BiFunction<@Nullable String, ? super V, Readings> toReadings) {
        format = new InputFormat.OfSerde<>(serde, toReadings);
        return this;
    }

    /**
     * Reads each record's value as a device's message, as over MQTT. Its topic is the record's key, or the input topic if
     * it has none. What a task notes of earlier messages, such as an array's length, is lost when the task restarts.
     *
     * @param settings may add sources and decoders to each task's reader; it is called now, and later on any stream thread
     */
    public FormulaStreams readPayloads(Consumer<PayloadReader.Builder> settings) {
        // A bad source is refused now, and not when a task starts.
        settings.accept(PayloadReader.builder());
        format = new InputFormat.OfDevices(settings);
        return this;
    }

    /**
     * Takes {@linkplain OperatorCommand commands} from whoever can write to the input topic; otherwise they are dead
     * letters. A command stops a process of a release that had none, so turn this on only once all have been upgraded.
     */
    public FormulaStreams acceptCommands() {
        commandSecrets = Objects.requireNonNullElse(commandSecrets, List.of());
        return this;
    }

    /**
     * Takes commands like {@link #acceptCommands}, but only those that are signed, so that a device which can write
     * readings cannot shelve alarms. Each call adds a secret, which lets one be replaced without a gap.
     *
     * @param secret of at least 16 characters
     */
    public FormulaStreams acceptCommandsSignedWith(String secret) {
        List<String> secrets = new ArrayList<>(Objects.requireNonNullElse(commandSecrets, List.of()));
        secrets.add(CommandHeader.checkedSecret(secret));
        commandSecrets = secrets;
        return this;
    }

    /** Names the topic for unreadable records; by default it is the input's name and {@code -dead-letters}. */
    public FormulaStreams deadLetterTopic(String topic) {
        deadLetterTopic = topic;
        return this;
    }

    /** Takes each record to have arrived at its readings' own time, for a topic into which a history was loaded. */
    public FormulaStreams ignoreRecordTimestamps() {
        ignoreRecordTimestamps = true;
        return this;
    }

    /** Sets the limits on readings, and on each task's tags and devices. */
    public FormulaStreams limits(Limits settings) {
        limits = settings;
        return this;
    }

    /** Takes the present time from a clock of the application's. */
    public FormulaStreams clock(InstantSource source) {
        clock = source;
        return this;
    }

    /**
     * Adds a step that sets up each task's session whenever it opens: its globals, its facts, its fault listeners. It is
     * called on any stream thread. The clock, the lateness, the limits, the store, the save interval and the history are set afterwards.
     */
    public FormulaStreams sessions(Consumer<SessionBuilder> customizer) {
        customizers.add(customizer);
        return this;
    }

    /** Fits the topology to {@code TopologyTestDriver}: it asks no broker for a backlog, and keeps its stores in memory. */
    public FormulaStreams forTestDriver() {
        testDriver = true;
        return this;
    }

    /**
     * Adds the rules to a topology.
     *
     * @param topic the readings, under any keys; nothing else in the topology may read it
     * @return the events, keyed by the placeholder's value, or by the condition's name if it has no such placeholder
     * @throws IllegalArgumentException with the reason, if a formula's tags could land on different partitions
     */
    public KStream<String, NotificationEvent> events(StreamsBuilder builder, String topic) {
        String deadLetters = Objects.requireNonNullElse(deadLetterTopic, topic + "-dead-letters");
        if (deadLetters.equals(topic)) {
            throw new IllegalArgumentException("dead letters cannot go back to the input topic, " + topic);
        }
        TopologySettings settings = new TopologySettings(
                topic,
                rulebase,
                placeholder,
                new PartitionKeys(
                                BuiltRulebase.of(rulebase).footprints(),
                                BuiltRulebase.of(rulebase).computed(),
                                placeholder,
                                sharedTags)
                        .alsoRead(tagsInMessages()),
                new CommandReader(rulebase, commandSecrets),
                allowedLateness.toMillis(),
                heartbeat,
                limits,
                clock,
                ignoreRecordTimestamps,
                testDriver,
                List.copyOf(customizers),
                onStart);
        warnIfLatchesCannotClear();
        KStream<String, RoutedMessage> routed = route(builder, settings, deadLetters);
        routed.filter((key, message) -> message instanceof RawBytes, Named.as(settings.name("unreadable")))
                .to(
                        deadLetters,
                        Produced.<String, RoutedMessage>as(settings.name("dead-letters"))
                                .withKeySerde(DeadLetters.keys())
                                .withValueSerde(MessageCodec.serde()));
        builder.addStateStore(store(settings.name(PartitionEvaluator.STATE), Serdes.String()));
        builder.addStateStore(store(settings.name(PartitionEvaluator.WAITING), Serdes.Bytes()));
        return routed.filterNot((key, message) -> message instanceof RawBytes, Named.as(settings.name("readable")))
                .repartition(Repartitioned.<String, RoutedMessage>as(settings.name("by-key"))
                        .withKeySerde(Serdes.String())
                        .withValueSerde(MessageCodec.serde())
                        .withStreamPartitioner(new Partitioner()))
                .process(
                        () -> new PartitionEvaluator(settings),
                        Named.as(settings.name("evaluator")),
                        settings.name(PartitionEvaluator.STATE),
                        settings.name(PartitionEvaluator.WAITING));
    }

    /** It is no error, since a DRL rule can acknowledge too. */
    private void warnIfLatchesCannotClear() {
        List<String> latching = rulebase.conditions().conditions().stream()
                .filter(Condition::latch)
                .map(Condition::name)
                .toList();
        if (commandSecrets == null && !latching.isEmpty()) {
            LOG.warn(
                    "The conditions {} latch, and no operator can acknowledge them, since commands are not accepted."
                            + " Call FormulaStreams.acceptCommands, or set formula.kafka.accept-commands.",
                    latching);
        }
    }

    private KStream<String, RoutedMessage> route(
            StreamsBuilder builder, TopologySettings settings, String deadLetters) {
        InstantSource wall = Objects.requireNonNullElse(clock, InstantSource.system());
        BacklogMonitor backlog = new BacklogMonitor(wall, heartbeat, deadLetters);
        InputFormat reader = format;
        // The default would stop the application at a record with no timestamp.
        TimestampExtractor arrival =
                (record, partitionTime) -> record.timestamp() < 0 ? wall.millis() : record.timestamp();
        return builder.stream(
                        settings.topic(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withName(settings.name("source"))
                                .withTimestampExtractor(arrival)
                                .withOffsetResetPolicy(AutoOffsetReset.earliest()))
                .process(() -> new InputRouter(settings, reader, backlog), Named.as(settings.name("router")));
    }

    private <K> StoreBuilder<?> store(String name, Serde<K> keys) {
        return Stores.keyValueStoreBuilder(
                        testDriver ? Stores.inMemoryKeyValueStore(name) : Stores.persistentKeyValueStore(name),
                        keys,
                        Serdes.ByteArray())
                .withCachingEnabled();
    }

    private static Duration atLeast(long millis, String setting, Duration value) {
        if (value.compareTo(Duration.ofMillis(millis)) < 0 || value.toDays() > LONGEST_DAYS) {
            throw new IllegalArgumentException(setting + " must be from " + millis + " ms to 100 years, not " + value);
        }
        return value;
    }

    private List<String> tagsInMessages() {
        return rulebase.conditions().conditions().stream()
                .flatMap(condition -> Stream.concat(condition.message().stream(), condition.clearMessage().stream()))
                .flatMap(message -> ConditionCheck.tagsIn(message).stream())
                .distinct()
                .toList();
    }
}
