package org.tagformula.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.core.Values;
import org.tagformula.drools.FormulaSession;
import org.tagformula.drools.Rulebase;
import org.tagformula.drools.TagFormula;
import org.tagformula.json.PassedOver.Reason;
import org.tagformula.json.PayloadSource.Format;

/** What one message does to what earlier ones have left. */
class PayloadSequenceTest {
    private static final Pattern SECONDS_AGO = Pattern.compile("T-(\\d+)");

    private final Devices devices = new Devices();

    private static String json(String message) {
        return SECONDS_AGO
                .matcher(message.replace('\'', '"'))
                .replaceAll(ago -> Long.toString(
                        Devices.NOW.minusSeconds(Long.parseLong(ago.group(1))).toEpochMilli()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t/e/0   | null | {'e':[1],'timestamp':T-2}; {'e':[],'timestamp':T-3}; {'e':[],'timestamp':T-1}
            t/e/0   | null | {'e':[1],'timestamp':T-9}; {'e':[1],'timestamp':T-2}; {'e':[],'timestamp':T-4}; {'e':[],'timestamp':T-3}; {'e':[],'timestamp':T-1}
            t/e/0   | 2    | {'e':[1],'timestamp':T-3}; {'e':[],'timestamp':T-2}; {'e':[2],'timestamp':T-1}
            t       | null | {'value':12.5}; {'value':[]}
            t/e     | null | {'e':1}; {'e':[1,2]}
            t/e     | 3    | {'e':1,'timestamp':T-3}; {'e':[],'timestamp':T-2}; {'e':3,'timestamp':T-1}
            t/e/0   | null | {'e':[1]}; {'e':{'k':1}}
            t/0     | 1    | {'value':[1]}; {'unit':'m'}
            t/o/e/0 | null | {'o':{'e':[1]}}; {'o':null}
            t/o/p/x | null | {'o':{'p':{'x':1}}}; {'o':{'y':1}}; {'o':null}
            t/o/x   | 1    | {'o':{'x':1}}; {'o':{'value':null}}
            t       | 99   | 20; {'value':99,'timestamp':1300000000}
            a       | 9    | {'timestamp':T-60,'values':[{'id':'a','q':false,'t':0}]}; {'values':[{'id':'a','v':9,'t':T-55}]}
            a       | 9    | {'values':[{'id':'a','q':false,'t':0}]}; {'values':[{'id':'a','v':9,'t':T-55}]}
            a       | 9    | {'values':[{'id':'a','q':false,'t':T-5}]}; {'values':[{'id':'a','v':9,'t':T-55}]}
            a       | null | {'values':[{'id':'a','q':false,'t':T-5}]}; {'timestamp':T-50,'values':[{'id':'a','v':9,'t':T-55}]}
            a       | null | {'values':[{'id':'a','q':false,'t':T-5},{'id':'a','v':9,'t':T-55}]}
            t/x     | null | [{'DataSetWriterId':1,'Payload':{'x':1}}]; [{'DataSetWriterId':1,'Status':2147483648}]
            t/x     | 1    | [{'DataSetWriterId':1,'Payload':{'x':1}}]; [{'DataSetWriterId':2,'Status':2147483648}]
            t/x     | 1    | [{'DataSetWriterId':1,'Payload':{'x':{'Status':'Bad'}}}]; [{'DataSetWriterId':1,'Payload':{'x':{'Value':1,'SourceTimestamp':T-9}}}]
            """)
    void leavesInASession(String tag, String value, String messages) {
        try (FormulaSession session = TagFormula.session()
                .pseudoClock(Devices.NOW)
                .start(Rulebase.builder().build())) {
            PayloadReader reader = PayloadReader.builder(session).build();
            for (String message : messages.split("; ", -1)) {
                reader.read("t", json(message).getBytes(UTF_8)).forEach(readings -> readings.sendTo(session));
                session.fire();
                session.advance(Duration.ofSeconds(1));
            }
            assertThat(Values.toLiteral(session.value(tag))).isEqualTo(value);
        }
    }

    @Test
    void repeatedNullsWriteNoNoteAndComeToAnEnd() {
        devices.send(json("{'e':[1],'timestamp':T-9}"));
        devices.send(json("{'e':[],'timestamp':T-8}"));
        int written = devices.notesWritten;
        assertThat(devices.send(json("{'e':[],'timestamp':T-7}"))).startsWith("t/e/0 = null");
        assertThat(devices.notesWritten).isEqualTo(written);
        devices.send(json("{'e':[],'timestamp':'2026-01-01T00:05:00Z'}"));
        assertThat(devices.notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            KEPWARE  | {'values':[{'id':'a','v':1}]}
            ENVELOPE | {'data':{'a':1}}
            """)
    void twoGatewaysUnderOneSourceDrawAWarning(Format format, String message) {
        devices.settings.source(PayloadSource.on("k/+").format(format));
        devices.send("k/north", json(message));
        devices.send("k/south", json(message));
        assertThat(devices.reasons()).containsExactly(Reason.SHARED);
    }

    @Test
    void aPlainPayloadLeavesTheOutermostMembers() {
        devices.settings.source(PayloadSource.on("t").tag("'boiler'"));
        devices.send(json("{'temp':90}"));
        assertThat(devices.send("1")).isEqualTo("boiler = 1");
    }

    @Test
    void metadataGivesNoTags() {
        assertThat(devices.send(json("{'MessageType':'ua-metadata','MetaData':{'Fields':[{'Name':'x'}]}}")))
                .isEmpty();
        assertThat(devices.reasons()).containsExactly(Reason.UNREAD);
    }
}
