package org.tagformula.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.tagformula.drools.ComputedTagsTest.HOT;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.core.Diagnostic;
import org.tagformula.core.FormulaException;
import org.tagformula.core.ValueType;

class ComputedTagDefinitionsTest {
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
    void aConditionThatOnlyConstantsCouldStartDrawsAWarning() {
        String yaml = HOT.replace("{pump}/t", "outside") + "  '{pump}/limit': {formula: 80}";
        assertThat(Rig.rulebase("", yaml).warnings()).singleElement().asString().contains("no reading starts a device");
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
}
