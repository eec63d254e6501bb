package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.tagformula.drools.Rig.minute;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.Limit;
import org.tagformula.core.Limits;
import org.tagformula.core.ValueType;

class ComputedTagsTest {
    private static final String WORN = """
            conditions:
              worn: {when: 'conditionHoldsFor(tagValue("{pump}/efficiency") < 2, 5m)'}
            tags:
              "{pump}/efficiency": {formula: 'tagValue("{pump}/flow") / tagValue("{pump}/power")'}
            """;
    private static final String HOT = """
            conditions:
              hot: {when: 'tagValue("{pump}/t") > tagValue("{pump}/limit")'}
            tags:
            """;

    private final MemoryStore store = new MemoryStore();

    private Rig saving(long startMinute, String yaml) {
        Rig rig = new Rig();
        rig.options.stateStore(store);
        return rig.start(Rig.rulebase("", yaml), minute(startMinute));
    }

    private static void reload(Rig rig, String yaml) {
        rig.session.reload(Conditions.parse("conditions.yaml", yaml));
    }

    private static List<String> running(Rig rig) {
        return rig.session.formulas(100).stream()
                .map(status -> status.text() + " " + status.device())
                .toList();
    }

    @Test
    void oneThatNothingHasStartedStillHasItsValueInAMessageAndInTheSession() {
        try (Rig rig = Rig.ofConditions("""
                tags:
                  "{pump}/limit": {formula: 'tagValue("base") + tagValue("margin")'}
                  margin: {formula: 5}
                conditions:
                  hot: {when: 'tagValue("{pump}/t") > 90', message: "over #{tag('{pump}/limit')}"}
                """)) {
            rig.at(0, "base", 75, "P1/t", 91);
            assertThat(rig.events.get(0).message()).isEqualTo("over 80");
            assertThat(rig.session.value("P9/limit")).isEqualTo(80.0);
            assertThat(running(rig)).hasSize(1);
        }
    }

    @Test
    void itKeepsTimeFromItsFirstInputThoughNothingReadsIt() {
        try (Rig rig = Rig.ofConditions("tags: {'{p}/peak': {formula: 'maxOver(tagValue(\"{p}/x\"), 1h)'}}")) {
            assertThat(rig.at(0, "A/x", 9).at(1, "A/x", 2).session.value("A/peak"))
                    .isEqualTo(9.0);
            assertThat(rig.at(61).session.value("A/peak")).isEqualTo(2.0);
        }
    }

    @Test
    void aNameThatFitsItsOwnResultsIsAppliedOnce() {
        String yaml =
                "tags: {'{tag}.peak': {formula: 'maxOver(tagValue(\"{tag}\"), 1h)'}, '{tag}.copy': {formula: 'tagValue(\"{tag}\")'}}";
        try (Rig rig = Rig.ofConditions(yaml)) {
            rig.at(0, "x", 9);
            reload(rig, yaml);
            assertThat(running(rig)).hasSize(2).allMatch(each -> each.endsWith("{tag=x}"));
        }
    }

    @Test
    void aDeviceIsFoundThroughARowOfSuchNames() {
        try (Rig rig = Rig.ofConditions("""
                tags:
                  "{*tag}/scaled": {formula: 'tagValue("{*tag}") / 10'}
                  "{*tag}/peak": {formula: 'maxOver(tagValue("{*tag}"), 1h)'}
                conditions: {hot: {when: 'tagValue("{pump}/t/scaled/peak") > 80'}}
                """)) {
            assertThat(rig.at(0, "P1/t", 900).told()).containsExactly("0 raised hot P1");
        }
    }

    @Test
    void aRetiredDeviceComesBackByWhatItsOwnFormulaReadsOfIt() {
        try (Rig rig = Rig.ofConditions("""
                tags: {P7.t: {formula: 'tagValue("P7.raw") / 10'}}
                conditions: {hot: {when: 'tagValue("{p}.t") > 80 || tagValue("{p}.trip")'}}
                """)) {
            rig.at(0, "P7.raw", 900).at(1).session.retire(Map.of("p", "P7"));
            assertThat(rig.at(2, "P7.raw", 950).told())
                    .containsExactly("0 raised hot P7", "1 cleared hot P7", "2 raised hot P7");
        }
    }

    @Test
    void aConstantKeepsNoDeviceThatIsNoLongerListed() {
        String yaml = "tags: {'{p}/limit': {formula: 80}}\nconditions:\n  low:\n"
                + "    when: (tagValue('{p}/t') ?? 0) < tagValue('{p}/limit')\n";
        try (Rig rig = Rig.ofConditions(yaml + "    each: [{p: P1}]")) {
            reload(rig.at(0, "P1/flow", 1).at(1), yaml);
            assertThat(rig.told()).containsExactly("0 raised low P1", "1 cleared low P1");
        }
    }

    @Test
    void aReadingForOneIsRefusedAndTheOthersApply() {
        try (Rig rig = Rig.ofConditions(HOT + "  '{pump}/limit': {formula: 80}")) {
            assertThat(rig.at(0, "P1/limit", 99, "P2/limit", 1, "P1/t", 90).told())
                    .containsExactly("0 raised hot P1");
            assertThat(rig.faults)
                    .hasSize(2)
                    .contains("a reading was refused: tag \"P1/limit\" is computed by a formula");
            assertThat(rig.session.stats().refusedReadings()).isEqualTo(2);
        }
    }

    @Test
    void inErrorItIsNullAndAFaultSaysWhy() {
        try (Rig rig = Rig.ofConditions(WORN)) {
            rig.at(0, "P1/flow", 1, "P1/power", 1).at(6, "P1/power", "off");
            assertThat(rig.session.value("P1/efficiency")).isNull();
            assertThat(rig.faults)
                    .singleElement()
                    .asString()
                    .contains("computed tag \"P1/efficiency\"", "the string \"off\"");
            assertThat(rig.told()).containsExactly("5 raised worn P1");
        }
    }

    @Test
    void aMaxAgeThatFitsItsNameDoesNotAgeIt() {
        try (Rig rig = Rig.ofConditions(HOT + "  '{pump}/limit': {formula: 80}\n  '{pump}/{any}': {maxAge: 5m}")) {
            assertThat(rig.at(0, "P1/t", 1).at(60, "P1/t", 90).told()).containsExactly("60 raised hot P1");
        }
    }

    @Test
    void editingALimitIsNoRecoveryAndTouchesOnlyItsDevice() {
        String forAll = HOT + "  '{pump}/limit': {formula: 80}\n";
        try (Rig rig = Rig.ofConditions(forAll)) {
            rig.at(0, "P1/t", 90, "P7/t", 90).at(1);
            reload(rig, forAll + "  P7/limit: {formula: 95}");
            rig.at(2, "P1/t", 70).at(3);
            reload(rig, forAll);
            assertThat(rig.told().subList(2, 5))
                    .containsExactly("1 cleared hot P7", "2 cleared hot P1", "3 raised hot P7");
            assertThat(rig.events.subList(2, 4))
                    .extracting(NotificationEvent::reason)
                    .containsExactly(NotificationEvent.Reason.CONDITION_CHANGED, NotificationEvent.Reason.RECOVERED);
        }
    }

    @Test
    void anEditTurnsAReadTagIntoAComputedOneAndBack() {
        try (Rig rig = Rig.ofConditions(HOT)) {
            rig.at(0, "P1/t", 90, "P1/limit", 99).at(1);
            reload(rig, HOT + "  '{pump}/limit': {formula: 80}");
            rig.at(2);
            reload(rig, HOT);
            assertThat(rig.session.value("P1/limit")).isNull();
            assertThat(rig.at(3, "P1/limit", 99).told()).containsExactly("1 raised hot P1", "3 cleared hot P1");
            assertThat(rig.faults).isEmpty();
        }
    }

    @Test
    void anEditThatReversesTwoTagsShowsNoHalfUpdatedResult() {
        String check = "conditions: {odd: {when: 'tagValue(\"a\") + tagValue(\"b\") != 2 * tagValue(\"x\")'}}\n";
        String chain = "tags: {%s: {formula: 'tagValue(\"%s\")'}, %2$s: {formula: 'maxOver(tagValue(\"x\"), 0s)'}}";
        try (Rig rig = Rig.ofConditions(check + chain.formatted("a", "b"))) {
            for (int i = 0; i < 6; i++) {
                rig.at(i, "x", i);
                reload(rig, check + (i % 2 == 0 ? chain.formatted("b", "a") : chain.formatted("a", "b")));
                assertThat(rig.session.value("a")).isEqualTo((double) i);
            }
            assertThat(rig.events).isEmpty();
            assertThat(rig.faults).isEmpty();
        }
    }

    @Test
    void aCallKeepsItsHistoryWhenItMovesIntoATagAndWhenThatIsEdited() {
        String when = "conditions: {high: {when: '%s > 5'}}\n";
        String mean = "average(tagValue(\"{p}/x\"), 10m)";
        String inTag = when.formatted("tagValue(\"{p}/mean\")") + "tags: {'{p}/mean': {formula: '%s'}}";
        try (Rig rig = Rig.ofConditions(when.formatted(mean))) {
            reload(rig.at(0, "A/x", 9).at(3), inTag.formatted(mean));
            reload(rig.at(6), inTag.formatted("1 * " + mean));
            assertThat(rig.at(30).told()).containsExactly("10 raised high A");
        }
    }

    @Test
    void theDowntimePassesUnderTheFormulaThatWasSaved() {
        try (Rig rig = saving(0, WORN)) {
            rig.at(0, "P1/flow", 10, "P1/power", 10).at(2);
        }
        try (Rig rig = saving(30, WORN.replace(") / ", ") * "))) {
            assertThat(rig.at(30).told()).containsExactly("5 raised worn P1", "30 cleared worn P1");
            assertThat(rig.events.get(1).reason()).isEqualTo(NotificationEvent.Reason.CONDITION_CHANGED);
        }
    }

    @Test
    void oneThatIsRemovedDuringTheDowntimeLeavesNoRecord() {
        try (Rig rig = saving(0, "tags: {'{p}/n': {formula: 'countChanges(tagValue(\"{p}/x\"), 1h)'}}")) {
            rig.at(0, "A/x", 1).at(1, "A/x", 2);
        }
        saving(2, "tags: {}").at(2).close();
        assertThat(store.records.keySet()).extracting(key -> key.charAt(0)).containsExactlyInAnyOrder('n', 't');
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {pump}/efficiency | {pump}/flow | P1/flow
            efficiency/{pump} | flow/{pump} | flow/P1
            efficiency/{any}  | flow/{any}  | flow/P1
            efficiency/P1     | first       | first
            """)
    void aRetiredDeviceStaysAwayUntilAnInputIsReadAgain(String name, String input, String reading) {
        String yaml = """
                tags: {'%s': {formula: 'tagValue("%s") / 10'}}
                conditions: {worn: {when: 'tagValue("%s") < 2'}}
                """.formatted(name, input, name.replaceFirst("\\{any}|P1", "{pump}"));
        try (Rig rig = saving(0, yaml)) {
            rig.at(0, reading, 1).at(1).session.retire(Map.of("pump", "P1"));
            rig.at(2, reading, 1).at(3).session.retire(Map.of("pump", "P1"));
            assertThat(rig.told())
                    .containsExactly("0 raised worn P1", "1 cleared worn P1", "2 raised worn P1", "3 cleared worn P1");
        }
        try (Rig rig = saving(4, yaml)) {
            assertThat(rig.at(5).at(6, reading, 1).told()).containsExactly("6 raised worn P1");
        }
    }

    @Test
    void retiringFreesWhatOnlyThatDeviceNeeded() {
        try (Rig rig = Rig.ofConditions("""
                tags:
                  "{any}/limit": {formula: 'tagValue("base")'}
                  base: {formula: 80}
                  "{pump}/rating": {formula: 7}
                conditions:
                  hot: {when: 'tagValue("{pump}/t") > tagValue("{pump}/limit") + tagValue("{pump}/rating")'}
                  odd: {when: 'tagValue("P1/rating") !== 7'}
                """)) {
            rig.at(0, "P1/t", 1).at(1).session.retire(Map.of("pump", "P1"));
            assertThat(running(rig)).containsExactly("7 {pump=P1}", "tagValue(\"P1/rating\") !== 7 {}");
            assertThat(rig.at(2).events).isEmpty();
        }
    }

    @Test
    void rulesAndWatchersReadIt() {
        String drl = """
                rule w when $f : formula(tagValue("{pump}/efficiency") > 4) then log.add($f.getDevice()); end
                rule c when $c : ChangeWindow(change > 1) then log.add($c.getTags()); end
                """;
        try (Rig rig =
                Rig.of(drl, WORN + "  swing: {formula: 'maxChange(tagValue(\"x\"), 1h)'}\n  one: {formula: 1}")) {
            rig.session.watch("tagValue('one') + 1", result -> rig.log.add(result.getValue()));
            rig.at(0, "P2/flow", 50, "P2/power", 10, "x", 1).at(1, "x", 5);
            assertThat(rig.log).containsExactlyInAnyOrder(2.0, Map.of("pump", "P2"), List.of("x"));
        }
    }

    @Test
    void aCycleThatOnlyOneDeviceHasIsAFault() {
        try (Rig rig = Rig.ofConditions("""
                tags:
                  "{s}/{p}/a": {formula: 'tagValue("{s}/{p}/b")'}
                  "North/{p}/b": {formula: 'tagValue("North/{p}/c")'}
                  "{s}/P1/c": {formula: 'tagValue("{s}/P1/a")'}
                conditions: {high: {when: 'tagValue("{s}/{p}/x") > (tagValue("{s}/{p}/a") ?? 5)'}}
                """)) {
            assertThat(rig.session.value("North/P1/a")).isNull();
            assertThat(rig.at(0, "North/P1/x", 9).told()).hasSize(1);
            assertThat(rig.faults).singleElement().asString().contains("North/P1/", "computed from itself");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {a: {formula: 'tagValue("b")'}, b: {formula: 'valueAgo(tagValue("a"), 1s)'}} | 1:8 | "a" reads "b" reads "a"
            {'{p}/a': {formula: 'tagValue("P1/a")'}}                       | 1:9  | "P1/a" reads "P1/a"
            {'{p}x': {formula: 'tagValue("{p}xx") + tagValue("{p}yx")'}}   | 1:9  | more than 100 computed tags
            {'{pump}/a': {formula: 'tagValue("{pmup}/b")'}}                | 1:42 | did you mean "pump"?
            {a: {formula: 1, maxAge: 5m}}                                  | 1:32 | has no maxAge
            {a: {formula: 1, type: boolean}}                               | 1:21 | must be a boolean
            {a: {formula: '!tagValue("b")'}, b: {formula: 'tagValue("c")'}, c: {formula: 1}} | 1:23 | needs a boolean
            {'{d}/a': {formula: 'tagValue("{*d}/level")'}}                 | 1:38 | write {d}
            {a: 80}                                                        | 1:11 | {formula: 80}
            {a: {formula: auto}}                                           | 1:21 | unknown name 'auto'
            {a: {formula: }}                                               | 1:   | 'formula'
            """)
    void aMistakeIsRefusedOnceAtItsPlace(String tags, String place, String cause) {
        FormulaException refusal =
                catchThrowableOfType(FormulaException.class, () -> Rig.rulebase("", "tags: " + tags));
        assertThat(refusal.diagnostics())
                .filteredOn(Diagnostic::isError)
                .singleElement()
                .asString()
                .contains("conditions.yaml:" + place, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'{p}/limit': {formula: 80}, P7/limit: {maxAge: 1h}}            | computed, as "{p}/limit"
            {'{p}/limit': {formula: 80}, P7/limit: {formula: '"95"'}}       | expect a number
            {'{*room}/avg/temp': {formula: 'tagValue("{*room}/temp")'}}     | a further device
            """)
    void aClashOfNamesDrawsAWarning(String tags, String cause) {
        assertThat(Rig.rulebase("", "tags: " + tags).warnings())
                .singleElement()
                .asString()
                .contains(cause);
    }

    @Test
    void namesThatOnlyLookAlikeDrawNoProblem() {
        assertThat(Rig.rulebase("", """
                tags:
                  "{site}_{pump}/mode": {formula: 80}
                  "{pump}/flow2": {formula: 'tagValue("{pump}/flow") * 2'}
                conditions: {on: {when: 'tagValue("{fan_id}/mode") == "on"'}}
                """).warnings()).isEmpty();
    }

    @Test
    void aConditionThatIsRemovedWithItsTagStaysCleared() {
        try (Rig rig = Rig.ofConditions(HOT + "  '{pump}/limit': {formula: 80}")) {
            reload(rig.at(0, "P1/t", 90).at(1), "conditions: {}");
            assertThat(rig.at(2).told()).containsExactly("0 raised hot P1", "1 cleared hot P1");
        }
    }

    @Test
    void aFactFeedsItsTagAgainOnceThatIsNoLongerComputed() {
        String fed = "facts: {org.tagformula.drools.Pumpset: {'#{id}/limit': litresPerSecond}}\n" + HOT;
        try (Rig rig = Rig.ofConditions(fed)) {
            rig.drools.insert(new Pumpset("P7", true, 80));
            reload(rig.at(0, "P7/t", 90).at(1), fed + "  P7/limit: {formula: 95}");
            reload(rig.at(2), fed);
            assertThat(rig.at(3).told()).containsExactly("0 raised hot P7", "1 cleared hot P7", "2 raised hot P7");
        }
    }

    @Test
    void aTagThatOneDevicesFormulaSharesIsNotRetiredWithItAndDoesNotBringItBack() {
        String yaml = HOT + """
                  "{pump}/limit": {formula: 'tagValue("P70/air") + 40'}
                  P7/limit: {formula: 'tagValue("P70/air") + 55'}
                """;
        yaml = yaml.replace("conditions:\n", "conditions:\n  odd: {when: 'tagValue(\"{pump}/limit\") > 120'}\n");
        Rig rig = new Rig();
        rig.options.allowedLateness(Duration.ofMinutes(2));
        try (rig) {
            rig.start("", yaml)
                    .at(0, "P70/air", 60, "P1/t", 90, "P7/t", 1)
                    .at(5)
                    .session
                    .accept("P70/air", 10);
            rig.session.retire(Map.of("pump", "P7"));
            reload(rig.at(8, "P70/air", 11).at(12), yaml);
            assertThat(rig.told()).containsExactly("5 raised hot P1");
            assertThat(running(rig)).noneMatch(each -> each.endsWith("{pump=P7}"));
        }
    }

    @Test
    void aDeviceOutlastsAnEditOfTheTagThatItWasFoundThrough() {
        try (Rig rig = Rig.ofConditions(WORN)) {
            reload(rig.at(0, "P7/flow", 1, "P7/power", 1).at(6), WORN + "  P7/efficiency: {formula: 1}");
            reload(rig.at(7), WORN.replace("/flow", "/litres").replace("/power", "/kW"));
            assertThat(rig.at(8).told()).containsExactly("5 raised worn P7");
        }
    }

    @Test
    void theLimitOnInstancesTakesNoTagFromAFormulaThatRuns() {
        String yaml = HOT
                + "  '{pump}/limit': {formula: 'tagValue(\"{pump}/base\")'}\n  '{pump}/base': {formula: 'tagValue(\"{pump}/t\") - 1'}";
        for (int run = 0; run < 2; run++) {
            Rig rig = new Rig();
            rig.options.stateStore(store).limits(Limits.defaults().with(Limit.MAX_DEVICE_INSTANCES, 2));
            try (rig) {
                rig.start(Rig.rulebase("", yaml), minute(run)).at(run, "P1/t", 90, "P2/t", 90);
                assertThat(rig.session.notifications()).hasSize(2).noneMatch(Notification::isStale);
                assertThat(rig.faults).isEmpty();
            }
        }
    }

    @Test
    void aConditionThatOnlyConstantsCouldStartDrawsAWarning() {
        String yaml = HOT.replace("{pump}/t", "outside") + "  '{pump}/limit': {formula: 80}";
        assertThat(Rig.rulebase("", yaml).warnings()).singleElement().asString().contains("no reading starts a device");
    }

    @Test
    void aStarredOneServesDevicesOfAnyDepth() {
        try (Rig rig = Rig.ofConditions(WORN.replace("{pump}", "{*pump}"))) {
            assertThat(rig.at(0, "N/P1/flow", 1, "N/P1/power", 1).at(9).told()).containsExactly("5 raised worn N/P1");
        }
    }

    @Test
    void javaDefinesThemToo() {
        Conditions conditions = Conditions.builder()
                .computedTag("{pump}/limit", "tagValue('design')", ValueType.NUMBER)
                .computedTag("design", "80")
                .addAll(Conditions.parse("hot.yaml", HOT))
                .build();
        assertThat(conditions.tags().of("P1/limit").type()).isEqualTo(ValueType.NUMBER);
        try (Rig rig = new Rig().attach(Rig.NoRules.BASE, conditions)) {
            assertThat(rig.at(0, "P1/t", 81, "P2/t", 80).told()).containsExactly("0 raised hot P1");
        }
    }

    /** A chain of tags, with crashes and idle edits, must tell what the same formula does when it is written out. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aChainOfTagsActsAsItsFormulaWrittenOut(int seed) {
        Random random = new Random(seed);
        List<String> steps = List.of(
                "maxOver(%s, 3m) - tagValue('{p}/y')",
                "average(%s, 4m, 1m) ?? 2",
                "countChanges(%s, 5m)",
                "conditionHoldsFor(%s > 0, 2m) ? 3 : 0",
                "valueAgo(%s, 2m) + 1");
        String whole = "tagValue('{p}/x')";
        String last = whole;
        StringBuilder tags = new StringBuilder("tags:\n");
        for (int i = 0; i < 3; i++) {
            String step = steps.get(random.nextInt(steps.size()));
            whole = "(" + step.formatted(whole) + ")";
            tags.append("  '{p}/c%d': {formula: \"%s\"}\n".formatted(i, step.formatted(last)));
            last = "tagValue('{p}/c" + i + "')";
        }
        String condition = "conditions: {high: {when: \"%s + tagValue('{p}/x') > 3\"}}\n";
        String chained = condition.formatted(last) + tags;
        List<String> told = new ArrayList<>();
        try (Rig plain = Rig.ofConditions(condition.formatted(whole))) {
            Rig rig = saving(0, chained);
            for (int minute = 0; minute < 150; minute++) {
                String tag = random.nextInt(2) + (random.nextBoolean() ? "/x" : "/y");
                Integer value = random.nextInt(6) == 0 ? null : random.nextInt(4);
                plain.at(minute, tag, value);
                rig.at(minute, tag, value);
                if (random.nextInt(10) == 0) {
                    reload(rig, chained);
                }
                if (random.nextInt(10) == 0 || minute == 149) {
                    rig.close();
                    told.addAll(rig.told());
                    rig = saving(minute, chained);
                }
            }
            rig.close();
            assertThat(told).hasSizeGreaterThan(2).containsExactlyInAnyOrderElementsOf(plain.told());
        }
    }
}
