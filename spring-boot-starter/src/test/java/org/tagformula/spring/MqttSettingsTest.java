package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.PSEUDO;
import static org.tagformula.spring.Apps.report;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.tagformula.spring.internal.mqtt.MqttReadings;

class MqttSettingsTest {
    private static final ApplicationContextRunner APP = PSEUDO.withPropertyValues("formula.mqtt.url=tcp://127.0.0.1:1");

    @ParameterizedTest
    @ValueSource(strings = {"url=", "enabled=false"})
    void backsOff(String property) {
        APP.withPropertyValues("formula.mqtt." + property)
                .run(context -> assertThat(context).doesNotHaveBean(MqttReadings.class));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [1].format=json      | [1].topic is not set
            [0].topic=a/b+       | [0].topic cannot be used: "a/b+" is no topic filter
            [0].topic=tel/+      | [0].topic cannot be used: no topic of tel/+ is among formula.mqtt.topics
            [1].topic=tele/a     | [1].topic cannot be used: the earlier source on tele/+ takes every topic
            [0].format=xml       | [0].format cannot be used: xml is none of [auto, json, text, envelope, kepware, opc-ua
            [0].empty=           | [0].empty cannot be used: it has no value
            [0].zone=Mars        | [0].zone cannot be used
            [0].time=paylod.Time | [0].time cannot be used: a message has no property
            [0].tag=T(System)    | [0].tag cannot be used: a source cannot name a Java type
            [0].qualty=payload.q | [0].quality?
            """)
    void reportsABadSource(String property, String report) {
        APP.withPropertyValues("formula.mqtt.topics=$share/g/tele/#", "formula.mqtt.sources[0].topic=tele/+")
                .withPropertyValues("formula.mqtt.sources" + property)
                .run(context -> assertThat(report(context)).contains("formula.mqtt.sources" + report));
    }

    @Test
    void reportsAMissingSslBundle() {
        APP.withPropertyValues("formula.mqtt.ssl-bundle=plant")
                .run(context -> assertThat(report(context)).contains("formula.mqtt.ssl-bundle is plant"));
    }

    @ParameterizedTest
    @CsvSource({
        "url=127.0.0.1:1, url",
        "url=tcp://ann:secret@127.0.0.1:1, url",
        "url=tcp://127.0.0.1:99999, url",
        "qos=3, qos",
        "version=4, version",
        "password=secret, username",
        "keep-alive=30, keep-alive",
        "max-reconnect-delay=0s, max-reconnect-delay",
        "topics=, topics",
        "topics=a/#/b, topics"
    })
    void reportsABadSetting(String property, String named) {
        APP.withPropertyValues("formula.mqtt." + property)
                .run(context -> assertThat(report(context))
                        .contains("formula.mqtt." + named + " must be")
                        .doesNotContain("secret"));
    }
}
