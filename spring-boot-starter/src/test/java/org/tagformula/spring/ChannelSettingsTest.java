package org.tagformula.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.spring.Apps.PUMPS;
import static org.tagformula.spring.Apps.channel;
import static org.tagformula.spring.Apps.health;
import static org.tagformula.spring.Apps.report;
import static org.tagformula.spring.Apps.session;
import static org.tagformula.spring.Apps.tester;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.outlet.channel.Channel;
import org.tagformula.spring.internal.channels.ChannelProperties;

class ChannelSettingsTest {
    private static final String URL = "url=http://127.0.0.1:1/secret";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            URL                                     | a.type is not set
            type=slak;URL                           | Use one of [webhook, alertmanager, mail, slack, teams, pagerduty, ntfy]
            type=slack;url=                         | a.url is not set
            type=slack;url=hooks/secret             | a.url is not an HTTP URL
            type=slack;ulr=secret                   | Did you mean formula.channels.a.url?
            type=slack;URL;to=a@example.com         | a.to is no property of the type slack
            type=slack;URL;min-severity=high        | Use one of [info, warning, alarm, critical]
            type=slack;URL;timeout=soon             | a.timeout has a value that cannot be used
            type=slack;URL;headers=secret           | a.headers has a value that cannot be used
            type=slack;URL;enabled=maybe            | a.enabled has a value that cannot be used
            type=slack;URL;conditions=hot,hott      | Did you mean hot?
            type=ntfy;url=http://127.0.0.1:1        | a.url does not end in a topic
            type=pagerduty;URL;routing-key=secret   | a.routing-key does not have 32 characters
            type=alertmanager;URL;resend-every=60   | a.resend-every is less than 1s
            type=alertmanager;URL;labels.severity=a | a.labels cannot have the name severity
            type=mail                               | a.to is not set
            type=mail;to=duty                       | a.to has "duty", which is not one mail address
            type=mail;to=a@example.com              | Set spring.mail.host
            type=webhook;URL;body=["#{mesage}", "secret"] | did you mean
            type=webhook;URL;body=["#{message", "secret"] | a.body has a broken #{expression}
            type=webhook;URL;body={"a": secret}     | a.body is not valid JSON
            """)
    void reportsABadSettingWithNoSecret(String keys, String expected) {
        PUMPS.withPropertyValues(channel("a", keys.replace("URL", URL).split(";")))
                .run(context -> assertThat(report(context))
                        .containsIgnoringCase(expected)
                        .doesNotContain("secret"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            formula.channel.a.type=slack      | Did you mean formula.channels?
            formula.channels.type=slack       | formula.channels.type is no property
            formula.channels[a/b].type=slack  | a channel with the name "a/b"
            formula.channels.webhook.type=webhook | Give the second another name
            """)
    void reportsAMisplacedOrBadlyNamedChannel(String property, String expected) {
        PUMPS.withPropertyValues(property, "formula.webhook." + URL)
                .run(context -> assertThat(report(context)).contains(expected));
    }

    @Test
    void asksForJavaMailWhenItIsNeeded() {
        PUMPS.withClassLoader(new FilteredClassLoader("org.eclipse.angus"))
                .withPropertyValues(channel("a", "type=mail", "to=a@example.com"))
                .run(context -> assertThat(report(context)).contains("spring-boot-starter-mail"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"enabled", "a.enabled"})
    void canBeTurnedOff(String key) {
        PUMPS.withPropertyValues("formula.channels.a.type=slack", "formula.channels." + key + "=false")
                .run(context -> assertThat(context).doesNotHaveBean(Channel.class));
    }

    @Test
    void aVariableSetsOneKeyOfAChannelAndAnotherDefinesOne() throws IOException {
        try (Receiver receiver = new Receiver()) {
            String url = "http://" + receiver.address();
            Map<String, Object> variables = Map.of(
                    "FORMULA_CHANNELS_ONCALL_URL",
                    url,
                    "FORMULA_CHANNELS_B_TYPE",
                    "webhook",
                    "FORMULA_CHANNELS_B_URL",
                    url);
            PUMPS.withPropertyValues("formula.channels.on-call.type=webhook")
                    .withInitializer(context -> context.getEnvironment()
                            .getPropertySources()
                            .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables)))
                    .run(context -> {
                        assertThat(context.getBeanNamesForType(Channel.class))
                                .containsExactlyInAnyOrder("formulaChannel-on-call", "formulaChannel-b");
                        tester(context).accept("P1/t", 85);
                        assertThat(receiver.calls).hasSize(2);
                    });
        }
    }

    @Test
    void healthShowsAConditionThatAReloadHasTakenAway() {
        PUMPS.withPropertyValues(channel("a", "type=slack", URL, "conditions=hot"))
                .run(context -> {
                    assertThat(health(context).getDetails()).doesNotContainKey("channels");
                    session(context).reload(Conditions.NONE);
                    assertThat(health(context).getDetails().get("channels"))
                            .asString()
                            .contains("formula.channels.a.conditions has \"hot\"");
                });
    }

    @Test
    void theManualsExampleStartsAndEveryKeyIsThere(@TempDir Path folder) throws IOException {
        // Nothing is raised, and each address is replaced all the same.
        Apps.withYaml(MailTest.withServer(PUMPS, 1), folder, Docs.block("channels.md", "yaml"))
                .withPropertyValues("SLACK_URL=http://127.0.0.1:1", "PAGERDUTY_KEY=" + HostedServices.ROUTING_KEY)
                .withPropertyValues("formula.channels.ops." + URL, "formula.channels.pager." + URL)
                .run(context ->
                        assertThat(context.getBeanNamesForType(Channel.class)).hasSize(4));
        assertThat(Docs.page("channels.md"))
                .contains(Stream.of(ChannelProperties.class.getRecordComponents())
                        .map(key -> "| `" + DataObjectPropertyName.toDashedForm(key.getName()))
                        .toList());
    }
}
