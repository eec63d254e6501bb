package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.rule.FactHandle;
import org.tagformula.core.FormulaException;

/** Facts that are readings: they are inserted, and then deleted or left to expire. */
public class ReadingFactsTest {
    private static final String SAMPLE = Sample.class.getCanonicalName();
    private static final String IMPORT = "import " + SAMPLE + "\n";
    private static final String CONSUME = IMPORT + "rule consume when $s : Sample() then delete($s); end\n";
    private static final String EVENT =
            IMPORT + "declare Sample @role(event) @expires(10m) end\nrule see when Sample() then end\n";
    private static final String AS_READINGS = "readingFacts: {" + SAMPLE + ": {tags: {'#{pump}/x': value}}}\n";
    private static final String TIMED = AS_READINGS.replace("{tags", "{time: time, tags");
    private static final String AS_STATE = "facts: {" + SAMPLE + ": {'#{pump}/x': value}}\n";
    private static final String HELD =
            "conditions: {held: {when: \"conditionHoldsFor(tagValue('{p}/x') > 10, 5m)\"}}\n";
    private static final String HIGH = "conditions: {high: {when: \"tagValue('{p}/x') > 10\"}}\n";
    private static final String AGED = "tags: {'{p}/x': {maxAge: 5m}}\n";

    public static final class Sample {
        private double value;
        private final Object time;

        Sample(double value) {
            this(value, null);
        }

        Sample(double value, Object time) {
            this.value = value;
            this.time = time;
        }

        public String getPump() {
            return "P1";
        }

        public double getValue() {
            return value;
        }

        public Object getTime() {
            return time;
        }

        public long getMillis() {
            return ((Instant) time).toEpochMilli();
        }
    }

    private static FactHandle insert(Rig rig, long minute, Sample sample) {
        FactHandle handle = rig.at(minute).drools.insert(sample);
        rig.session.fire();
        return handle;
    }

    private static Rig start(Rig.Build build, String drl, String yaml, Rig rig) {
        return rig.start(Rulebase.builder()
                .add("rules.drl", Rig.HEADER + drl)
                .add("conditions.yaml", yaml)
                .executableModel(build.executable())
                .stream(build.stream())
                .build());
    }

    @ParameterizedTest
    @EnumSource
    void aHoldCompletesThoughEachReadingIsDeletedInItsOwnFiring(Rig.Build build) {
        try (Rig rig = start(build, CONSUME, AS_READINGS + HELD, new Rig())) {
            for (int minute = 0; minute < 8; minute += 2) {
                insert(rig, minute, new Sample(12));
            }
            insert(rig, 9, new Sample(3));
            assertThat(rig.told()).containsExactly("5 raised held P1", "9 cleared held P1");
            assertThat(rig.faults).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource
    void eventsOfANamedEntryPointApplyAtTheirOwnTimestampsAndOutliveTheirExpiry(Rig.Build build) {
        String drl = IMPORT + """
                declare Sample @role(event) @timestamp(millis) @expires(10s) end
                rule see when Sample() from entry-point "field" then end
                """;
        Rig rig = new Rig();
        rig.options.allowedLateness(Duration.ofMinutes(10));
        try (rig) {
            start(build, drl, AS_READINGS + HELD, rig).at(9);
            rig.drools.getEntryPoint("field").insert(new Sample(3, Rig.minute(8)));
            rig.drools.getEntryPoint("field").insert(new Sample(12, Rig.minute(1)));
            assertThat(rig.at(30).told()).containsExactly("6 raised held P1", "8 cleared held P1");
            assertThat(rig.session.value("P1/x")).isEqualTo(3.0);
        }
    }

    @Test
    void anyNumberOfReadingsBetweenTwoFiringsGiveWhatAcceptGives() {
        String yaml = AS_READINGS + """
                conditions:
                  held: {when: "conditionHoldsFor(tagValue('{p}/x') > 3, 2m)"}
                  high: {when: "tagValue('{p}/x') > 17"}
                  swing: {when: "maxChange(tagValue('{p}/x'), 2m) > 14"}
                """;
        Random random = new Random(1);
        try (Rig facts = Rig.of(CONSUME, yaml);
                Rig calls = Rig.ofConditions(yaml)) {
            for (int minute = 0; minute < 300; minute++) {
                facts.jumpTo(Rig.minute(minute));
                calls.jumpTo(Rig.minute(minute));
                for (int i = random.nextInt(4); i > 0; i--) {
                    double value = random.nextInt(20);
                    facts.drools.insert(new Sample(value));
                    calls.session.accept("P1/x", value);
                }
                if (random.nextBoolean()) {
                    facts.session.fire();
                    calls.session.fire();
                }
            }
            assertThat(facts.at(301).told()).isEqualTo(calls.at(301).told());
            assertThat(facts.events).extracting(NotificationEvent::condition).contains("held", "high", "swing");
        }
    }

    @Test
    void aDipWithinOneInstantBreaksAHold() {
        try (Rig rig = Rig.of(CONSUME, AS_READINGS + HELD)) {
            insert(rig, 0, new Sample(12));
            rig.at(3).drools.insert(new Sample(3));
            rig.drools.insert(new Sample(12));
            assertThat(rig.at(20).told()).containsExactly("8 raised held P1");
        }
    }

    @Test
    void anUpdateIsAReadingOnlyIfItChangesWhatIsRead() {
        try (Rig rig = Rig.ofConditions(AS_READINGS + HIGH)) {
            Sample old = new Sample(12);
            FactHandle handle = insert(rig, 0, old);
            insert(rig, 1, new Sample(3));
            rig.at(2).drools.update(handle, old);
            rig.at(3);
            old.value = 14;
            rig.drools.update(handle, old);
            assertThat(rig.at(4).told()).containsExactly("0 raised high P1", "1 cleared high P1", "3 raised high P1");
        }
    }

    @SuppressWarnings("JavaUtilDate")
    static Stream<Object> times() {
        Instant time = Rig.minute(3);
        return Stream.of(
                time,
                time.toEpochMilli(),
                Date.from(time),
                java.sql.Timestamp.from(time),
                GregorianCalendar.from(time.atZone(ZoneOffset.UTC)),
                time.atOffset(ZoneOffset.ofHours(2)),
                LocalDateTime.ofInstant(time, ZoneId.systemDefault()),
                "1970-01-01T01:03:00+01:00");
    }

    @ParameterizedTest
    @MethodSource("times")
    void aReadingWaitsForItsOwnTime(Object time) {
        Conditions conditions = Conditions.builder()
                .addAll(Conditions.parse("a.yaml", HIGH))
                .readingFact(Sample.class, "#{pump}/x", "value", "time")
                .build();
        try (Rig rig = new Rig().attach(Rig.NoRules.BASE, conditions)) {
            insert(rig, 0, new Sample(12, time));
            assertThat(rig.at(9).told()).containsExactly("3 raised high P1");
        }
    }

    @Test
    void aBadTimeIsAFaultAndNeverAnExceptionFromInsert() {
        try (Rig rig = Rig.ofConditions(TIMED + HIGH)) {
            insert(rig, 1, new Sample(12, "noon"));
            insert(rig, 2, new Sample(3, Rig.minute(60)));
            insert(rig, 3, new Sample(3, Rig.minute(0)));
            insert(rig, 4, new Sample(3));
            assertThat(rig.told()).containsExactly("1 raised high P1", "4 cleared high P1");
            assertThat(rig.faults)
                    .satisfiesExactly(
                            first -> assertThat(first).contains("Sample is read without its 'time'", "noon"),
                            second -> assertThat(second).contains("Sample was refused", "ahead of the clock"));
        }
    }

    @Test
    void ofTheReadingsThatAreAlreadyThereOnlyTheLatestCounts() {
        Rig rig = new Rig();
        rig.options.prepare(drools -> List.of(3, 50, 4).forEach(value -> drools.insert(new Sample(value))));
        try (rig) {
            assertThat(rig.start("", AS_READINGS + HIGH).at(1).told()).isEmpty();
            assertThat(rig.session.value("P1/x")).isEqualTo(4.0);
        }
    }

    @Test
    void aReloadReadsNoOldReadingAgain() {
        try (Rig rig = Rig.ofConditions(AS_READINGS + AGED + HIGH)) {
            Sample sample = new Sample(12);
            FactHandle handle = insert(rig, 0, sample);
            rig.at(4)
                    .session
                    .reload(Conditions.parse("b.yaml", AS_READINGS.replace(": value", ": value + 1") + AGED + HIGH));
            rig.drools.update(handle, sample);
            assertThat(rig.at(4).session.value("P1/x")).isEqualTo(12.0);
            assertThat(rig.at(5).session.value("P1/x")).isNull();
        }
    }

    @Test
    void aHoldGoesOnWhenAReloadTurnsStateIntoReadings() {
        try (Rig rig = Rig.ofConditions(AS_STATE + HELD)) {
            FactHandle handle = insert(rig, 0, new Sample(12));
            rig.at(2).session.reload(Conditions.parse("b.yaml", AS_READINGS + HELD));
            rig.at(3).drools.delete(handle);
            assertThat(rig.at(9).told()).containsExactly("5 raised held P1");
        }
    }

    @Test
    void aHoldOutlivesARestartAndAnEventThatLingersDoesNotCountTwice() {
        Rulebase rulebase = Rig.rulebase(EVENT, AS_READINGS + AGED.replace("5m", "6m") + HELD);
        Rig rig = new Rig();
        rig.options.stateStore(new MemoryStore());
        try (rig) {
            insert(rig.attach(rulebase.kieBase(), rulebase.conditions()), 0, new Sample(12));
            rig.at(3).session.close();
            rig.session = rig.options.join(rig.drools, rulebase.conditions());
            assertThat(rig.at(5).told()).containsExactly("5 raised held P1");
            assertThat(rig.at(6).session.value("P1/x")).isNull();
        }
    }

    @Test
    void onlyANewReadingBringsARetiredDeviceBack() {
        Conditions conditions = Conditions.parse("a.yaml", AS_READINGS + HIGH);
        Rig rig = new Rig();
        rig.options.stateStore(new MemoryStore());
        try (rig) {
            FactHandle handle = insert(rig.attach(Rig.NoRules.BASE, conditions), 0, new Sample(12));
            rig.at(1).session.retire(Map.of("p", "P1"));
            rig.at(2).session.close();
            rig.session = rig.options.join(rig.drools, conditions);
            rig.at(3).drools.delete(handle);
            insert(rig, 4, new Sample(12));
            assertThat(rig.told()).containsExactly("0 raised high P1", "1 cleared high P1", "4 raised high P1");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASSIC_CLOUD", "EXECUTABLE_STREAM"})
    void anEventThatIsBoundByItsStateIsWarnedOfOnce(Rig.Build build) {
        KieBase base = build.stock(EVENT + "declare Tick @role(event) n : int end declare Pump n : int end");
        String yaml = "facts: {" + SAMPLE + ": {a: value, b: value}, plant.Tick: {c: n}, plant.Pump: {d: n}}";
        assertThat(TagFormula.check(base, Conditions.parse("a.yaml", yaml)))
                .map(Object::toString)
                .satisfiesExactly(
                        first -> assertThat(first)
                                .startsWith("a.yaml:1:9: warning: Sample is an event")
                                .contains("'readingFacts'"),
                        second -> assertThat(second).contains("Tick is an event"));
        assertThat(TagFormula.check(
                        base, Conditions.parse("a.yaml", AS_READINGS + "facts: {plant.Tick: {ticking: true}}")))
                .isEmpty();
    }

    @Test
    void readingsThatAreBoundAsStateAreReportedOnce() {
        try (Rig rig = Rig.of(CONSUME, AS_STATE + HELD)) {
            for (int minute = 0; minute < 10; minute++) {
                insert(rig, minute, new Sample(12));
            }
            assertThat(rig.told()).isEmpty();
            assertThat(rig.faults).singleElement().asString().contains("Sample", "\"P1/x\"", "'readingFacts'");
        }
    }

    @ParameterizedTest
    @CsvSource({"value, 10, 10, false", "value, 1, 0, false", "value, 1, 5, true", "true, 0, 5, false"})
    void factsThatReallyComeAndGoAreNotReported(String value, int stay, int gap, boolean modified) {
        try (Rig rig = Rig.ofConditions(AS_STATE.replace(": value", ": " + value))) {
            FactHandle handle = rig.drools.insert(new Sample(1));
            for (int minute = 0; minute < 100; minute += stay + gap) {
                if (modified) {
                    rig.drools.update(handle, new Sample(2));
                }
                rig.at(minute + stay).drools.delete(handle);
                handle = insert(rig, minute + stay + gap, new Sample(1));
            }
            assertThat(rig.faults).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {x: value}                     | has no 'tags'
            {tags: }                       | feeds no tag
            {tags: {x: value}, tiem: time} | did you mean "time"?
            {tags: {x: value}, time: at}   | has no property 'at'
            """)
    void aMistakeIsRefusedAtItsPlace(String keys, String cause) {
        assertThatThrownBy(() -> Rig.rulebase("", "readingFacts:\n  " + SAMPLE + ": " + keys))
                .isInstanceOf(FormulaException.class)
                .hasMessageStartingWith("conditions.yaml:2:")
                .hasMessageContaining(cause);
    }
}
