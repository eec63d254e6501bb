package org.tagformula.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.tagformula.sparkplug.Plant.START;
import static org.tagformula.sparkplug.Plant.aliased;
import static org.tagformula.sparkplug.Plant.bdSeq;
import static org.tagformula.sparkplug.Plant.defined;
import static org.tagformula.sparkplug.Plant.metric;
import static org.tagformula.sparkplug.Plant.named;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.json.Readings;

/** The specification's rules for a host. A test's display name is the end of its rule's id. */
class HostRulesTest {
    private static final String STATE = "spBv1.0/STATE/alarms";

    private final Plant plant = Plant.active();

    @Test
    @DisplayName("payloads-alias-data-cmd-requirement")
    void dataByAliasReachesTheTagsOfItsBirth() {
        plant.born().send("NDATA", 2, aliased(2, 21)).send("DDATA", 3, aliased(3, 31));

        assertThat(plant.tags).isEqualTo(Map.of("g/n/bdSeq", 7.0, "g/n/a", 10.0, "g/n/b", 21.0, "g/n/d/x", 31.0));
        assertThat(plant.passedOver).isEmpty();
        assertThat(plant.published).isEmpty();
        assertThat(plant.host.doubts()).isEmpty();
    }

    @Test
    @DisplayName("payloads-alias-uniqueness")
    void anAliasOfTwoMetricsIsReadAsNeither() {
        plant.send("NBIRTH", 0, defined("a", 1, 10), defined("b", 1, 20)).send("NDATA", 1, aliased(1, 99));

        assertThat(plant.tags).isEqualTo(Map.of("g/n/a", 10.0, "g/n/b", 20.0));
        assertThat(plant.doubt()).contains("twice");
    }

    @Test
    @DisplayName("edge-node-termination-host-action-ndeath-node-tags-stale")
    void aDeathMakesTheTagsOfNodeAndDevicesNullAtOnce() {
        plant.born().after(5).die(7);

        Readings death = plant.readings.get(2);
        assertThat(death.data())
                .hasSize(4)
                .allSatisfy((tag, value) -> assertThat(value).isNull());
        assertThat(death.timestamp()).isEqualTo(plant.now);
        assertThat(plant.after(600).published).isEmpty();
        assertThat(plant.host.doubts()).isEmpty();
    }

    @Test
    @DisplayName("edge-node-termination-host-action-ddeath-devices-tags-stale")
    void aDevicesDeathSparesItsNode() {
        plant.born().send("DDEATH", 2).send("DDATA", 3, named("x", 31)).send("DBIRTH", 4, defined("x", 3, 32));

        assertThat(plant.valuesOf("g/n/d/x")).containsExactly(30.0, null, 32.0);
        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0);
        assertThat(plant.host.doubts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {6, 8, 200})
    @DisplayName("edge-node-birth-publish-will-message-payload-bdSeq")
    void theDeathOfAnotherConnectionIsIgnored(long number) {
        assertThat(plant.born().die(number).tags).doesNotContainValue(null);
        assertThat(plant.passedOver).singleElement().asString().contains("bdSeq " + number);
    }

    @Test
    @DisplayName("payloads-sequence-num-incrementing")
    void zeroFollows255() {
        plant.born();
        for (int i = 2; i < 600; i++) {
            plant.send("NDATA", i % 256, aliased(1, i));
        }

        assertThat(plant.after(60).valuesOf("g/n/a")).hasSize(599);
        assertThat(plant.published).isEmpty();
    }

    @Test
    @DisplayName("host-reordering-success")
    void messagesApplyInTheOrderOfTheirNumbers() {
        byte[] late = plant.born().encode("NDATA", 2, aliased(1, 12));
        plant.after(1).send("NDATA", 4, aliased(1, 14)).send("NDATA", 3, aliased(1, 13));
        plant.after(1).receive("spBv1.0/g/NDATA/n", late).after(60);

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, 12.0, 13.0, 14.0);
        assertThat(plant.published).isEmpty();
        assertThat(plant.host.doubts()).isEmpty();
    }

    @Test
    @DisplayName("host-reordering-success")
    void aDevicesBirthMayOvertakeItsNodes() {
        plant.born().die(7).after(9).send("DBIRTH", 1, defined("x", 9, 39)).send("NBIRTH", 0, bdSeq(8));

        assertThat(plant.send("DDATA", 2, aliased(9, 40)).valuesOf("g/n/d/x")).containsExactly(30.0, null, 39.0, 40.0);
    }

    @Test
    @DisplayName("host-reordering-rebirth")
    void aGapThatStaysIsAnsweredByARequest() throws Exception {
        plant.born().send("NDATA", 3, aliased(1, 13)).after(1);
        assertThat(plant.published).isEmpty();
        plant.after(1);

        assertThat(plant.tags).containsEntry("g/n/a", 13.0);
        assertThat(plant.doubt()).contains("lost");
        assertThat(plant.published)
                .singleElement()
                .extracting(Publication::topic, Publication::qos, Publication::retained)
                .containsExactly("spBv1.0/g/NCMD/n", 0, false);
        Payload request = Payload.parseFrom(plant.published.get(0).payload());
        assertThat(request.hasSeq()).isFalse();
        assertThat(request.getTimestamp()).isEqualTo(plant.now.toEpochMilli());
        assertThat(request.getMetricsList())
                .singleElement()
                .extracting(Payload.Metric::getName, Payload.Metric::getDatatype, Payload.Metric::getBooleanValue)
                .containsExactly("Node Control/Rebirth", MetricDataType.Boolean.toIntValue(), true);
        assertThat(plant.born().after(600).published).hasSize(1);
        assertThat(plant.host.doubts()).isEmpty();
    }

    @Test
    @DisplayName("host-reordering-param")
    void withNoTimeoutNothingWaits() {
        Plant eager = new Plant(SparkplugHost.builder().hostId("alarms").reorderTimeout(Duration.ZERO));

        assertThat(eager.born().send("NDATA", 3, aliased(1, 13)).tags).containsEntry("g/n/a", 13.0);
        assertThat(eager.requests()).hasSize(1);
    }

    @Test
    @DisplayName("data-commands-ncmd-rebirth-verb")
    void aDeafNodeIsAskedLessAndLessOften() {
        for (int second = 0; second < 60; second++) {
            plant.send("NDATA", second, aliased(1, second)).after(1);
        }

        assertThat(plant.requests()).as("at 0, 5, 15 and 35 seconds").hasSize(4);
    }

    @Test
    @DisplayName("data-commands-ncmd-rebirth-verb")
    void aNodeWhoseBirthsDoNotHelpIsAskedOnceInAnInterval() {
        for (int second = 0; second < 20; second++) {
            plant.born().send("NDATA", 2, aliased(99, 1)).after(1);
        }

        assertThat(plant.requests()).hasSizeBetween(4, 5);
    }

    @Test
    @DisplayName("data-commands-rebirth-action-2")
    void aRebirthPutsNoNullBetweenADevicesValues() {
        assertThat(plant.born().after(1).born().after(600).valuesOf("g/n/d/x")).containsExactly(30.0, 30.0);
    }

    @Test
    @DisplayName("data-publish-nbirth")
    void whatANewBirthLacksTurnsNull() {
        plant.born().send("NBIRTH", 0, bdSeq(7), defined("b", 1, 21)).send("NDATA", 1, aliased(1, 22));
        assertThat(plant.tags).contains(entry("g/n/a", null), entry("g/n/b", 22.0), entry("g/n/d/x", 30.0));

        plant.after(20).send("NBIRTH", 0, bdSeq(7));
        assertThat(plant.after(10).tags).containsEntry("g/n/d/x", null);
    }

    @Test
    @DisplayName("data-publish-nbirth-order")
    void eachValueOfASeriesIsAReadingAtItsOwnTime() {
        plant.born().after(10).readings.clear();
        plant.send("NDATA", 2, at(1, aliased(1, 99)), at(2, aliased(1, 11)), at(1, aliased(2, 21)));
        plant.send("NDATA", 3, at(3, aliased(1, 12)), at(4, aliased(2, 22)));

        assertThat(plant.readings)
                .containsExactly(
                        Readings.of(START.plusSeconds(1), Map.of("g/n/a", 99.0, "g/n/b", 21.0)),
                        Readings.of(START.plusSeconds(2), Map.of("g/n/a", 11.0)),
                        Readings.of(START.plusSeconds(4), Map.of("g/n/a", 12.0, "g/n/b", 22.0)));
    }

    @Test
    @DisplayName("host-topic-phid-birth-payload-timestamp")
    void theBirthHasTheTimeOfTheWill() {
        Publication will = plant.host.connecting(START);
        List<Publication> birth =
                plant.host.connected(START.plusSeconds(3), plant).publications();
        Publication death = plant.host.disconnecting(START.plusSeconds(9));
        Publication nextWill = plant.host.connecting(START);

        assertThat(List.of(will, birth.get(0), death, nextWill))
                .allMatch(it -> it.topic().equals(STATE) && it.qos() == 1 && it.retained())
                .extracting(it -> new String(it.payload(), StandardCharsets.UTF_8))
                .containsExactly(
                        "{\"online\":false,\"timestamp\":1767225600000}",
                        "{\"online\":true,\"timestamp\":1767225600000}",
                        "{\"online\":false,\"timestamp\":1767225609000}",
                        "{\"online\":false,\"timestamp\":1767225609001}");
    }

    @Test
    @DisplayName("hid-sparkplug-state-message-delivered")
    void aHostThatSeesItselfOfflineSaysOtherwise() {
        byte[] offline = "{\"online\": false, \"timestamp\": 1}".getBytes(StandardCharsets.UTF_8);
        byte[] online = plant.connect().published.get(0).payload();
        plant.receive(STATE, online).receive("spBv1.0/STATE/other", offline);
        assertThat(plant.published).hasSize(1);

        assertThat(plant.after(5).receive(STATE, offline).published)
                .extracting(Publication::payload)
                .containsExactly(online, online);
    }

    @Test
    @DisplayName("host-topic-phid-birth-message")
    void theStateComesBeforeAnyRequest() {
        assertThat(plant.born().restartAfter(60).published)
                .extracting(Publication::topic)
                .containsExactly(STATE, "spBv1.0/g/NCMD/n");
    }

    @Test
    void commandsAndStatesAreNoReadings() {
        plant.send("NCMD", null, named("a", 1)).send("DCMD", null, named("x", 1));
        plant.receive("spBv1.0/STATE/other", "{\"online\": true}".getBytes(StandardCharsets.UTF_8));

        assertThat(List.of(plant.readings, plant.passedOver, plant.published)).allMatch(List::isEmpty);
        assertThat(plant.notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a/b", "a+", "#"})
    @DisplayName("host-application-connect-will-topic")
    void aHostIdMustBeOneLevelOfATopic(String id) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SparkplugHost.builder().hostId(id));
    }

    private static Metric at(long second, Metric metric) {
        metric.setTimestamp(Date.from(START.plusSeconds(second)));
        return metric;
    }
}
