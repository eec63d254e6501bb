package org.tagformula.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.sparkplug.Plant.aliased;
import static org.tagformula.sparkplug.Plant.metric;
import static org.tagformula.sparkplug.Plant.named;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.stream.Stream;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.util.CompressionAlgorithm;
import org.eclipse.tahu.util.PayloadUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    private static final String DATA = "spBv1.0/g/NDATA/n";

    private final Plant plant = Plant.passive().born();

    static Stream<Arguments> aMessageThatCannotBeReadCostsNoOther() {
        byte[] whole = Plant.passive().encode("NDATA", 2, aliased(1, 99));
        Metric deep = named("t", 1);
        for (int i = 0; i < 17; i++) {
            deep = ValuesTest.template("t", null, false, deep);
        }
        byte[] groups = new byte[100_000];
        Arrays.fill(groups, (byte) 0x7B);
        Payload.Builder crowd = Payload.newBuilder();
        for (int i = 0; i <= 100_000; i++) {
            crowd.addMetrics(Payload.Metric.getDefaultInstance());
        }
        return Stream.of(
                Arguments.of("cut short", Arrays.copyOf(whole, whole.length - 5)),
                Arguments.of("empty", new byte[0]),
                Arguments.of("no Sparkplug B payload", groups),
                Arguments.of("nested over 16 deep", Plant.passive().encode("NDATA", 2, deep)),
                Arguments.of("over 100000 metrics", crowd.build().toByteArray()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void aMessageThatCannotBeReadCostsNoOther(String cause, byte[] payload) {
        plant.receive(DATA, payload);
        assertThat(plant.passedOver).singleElement().asString().contains(DATA, cause);
        assertThat(plant.doubt()).contains("may have been lost");

        assertThat(plant.send("NDATA", 3, aliased(1, 11)).valuesOf("g/n/a")).containsExactly(10.0, 11.0);
    }

    @Test
    void aPayloadIsNotInflatedWithoutBound() throws Exception {
        var packed = PayloadUtil.compress(
                plant.payload(2, metric("m", null, MetricDataType.Bytes, new byte[17 << 20])),
                CompressionAlgorithm.GZIP,
                false);
        plant.receive(DATA, new SparkplugBPayloadEncoder().getBytes(packed, false));

        assertThat(plant.passedOver).singleElement().asString().contains("over 16 MiB");
    }

    static Stream<Arguments> aMetricThatCannotBeReadCostsNoOther() {
        return Stream.of(
                Arguments.of("over 1000 elements", bytes(MetricDataType.Int8Array, new byte[1_000_000])),
                Arguments.of("cut short", bytes(MetricDataType.Int32Array, new byte[5])),
                Arguments.of("cut short", bytes(MetricDataType.BooleanArray, new byte[] {-1, -1, -1, -1, 0})),
                Arguments.of("cut short", bytes(MetricDataType.StringArray, new byte[] {'a'})),
                Arguments.of("of the type file", bytes(MetricDataType.File, new byte[1])),
                Arguments.of(
                        "text is over", Payload.Metric.newBuilder().setName("m").setStringValue("x".repeat(65_537))),
                Arguments.of(
                        "name is over",
                        Payload.Metric.newBuilder().setName("m".repeat(1_021)).setDoubleValue(1)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void aMetricThatCannotBeReadCostsNoOther(String cause, Payload.Metric.Builder bad) {
        Payload.Builder payload = Payload.newBuilder().setSeq(2).addMetrics(bad);
        payload.addMetricsBuilder().setAlias(1).setDoubleValue(11);

        assertThat(plant.receive(DATA, payload.build().toByteArray()).tags).containsEntry("g/n/a", 11.0);
        assertThat(plant.passedOver).singleElement().asString().contains(cause).hasSizeLessThan(300);
    }

    @Test
    void causesAreBounded() {
        plant.send("NDATA", 2, Stream.generate(() -> aliased(9, 1)).limit(500).toArray(Metric[]::new));

        assertThat(plant.passedOver).hasSize(11).endsWith("and 490 more");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"spBv1.0/g", "spBv1.0/g/NDATA/n/d", "spBv1.0/g/DDATA/n", "spBv1.0//NDATA/n", "spBv1.0/g/X/n"})
    void aTopicThatIsNotSparkplugsIsRefused(String topic) {
        plant.receive(topic, plant.encode("NDATA", 2, named("a", 99)));

        assertThat(plant.tags).doesNotContainValue(99.0);
        assertThat(plant.passedOver).singleElement().asString().contains("expected a topic");
    }

    @Test
    void endlessNewNodesAreRefusedUntilOneHasDied() {
        Plant small = new Plant(SparkplugHost.builder().maxNodes(2)).born();
        byte[] birth = small.encode("NBIRTH", 0, named("a", 1));
        for (int i = 0; i < 100; i++) {
            small.receive("spBv1.0/g/NBIRTH/" + i, birth);
        }
        assertThat(small.send("NDATA", 2, aliased(1, 11)).tags)
                .containsEntry("g/n/a", 11.0)
                .hasSize(5);
        assertThat(small.passedOver).hasSize(99);
        assertThat(small.host.doubts().get("g/99")).contains("limit on nodes");

        small.die(7).receive("spBv1.0/g/NBIRTH/99", birth).restartAfter(1);
        assertThat(small.tags).containsEntry("g/99/a", 1.0);
        assertThat(small.host.doubts()).containsOnlyKeys("g/0", "g/99");
        assertThat(small.notes).hasSize(5);
    }

    @Test
    void endlessNewMetricsAndDevicesAreRefusedAndTheirRoomComesBack() {
        Plant small = new Plant(SparkplugHost.builder().maxMetrics(5)).born().born();
        small.send("NDATA", 2, named("new", 1), named("a", 11));
        small.receive("spBv1.0/g/DBIRTH/n/other", small.encode("DBIRTH", 3, named("x", 1)));
        assertThat(small.tags).containsEntry("g/n/a", 11.0).hasSize(4);
        assertThat(small.doubt()).contains("past a limit");

        assertThat(small.die(7).born().tags).doesNotContainValue(null);
        assertThat(small.passedOver).hasSize(2);
    }

    @Test
    void onlySoManyMessagesWaitForALostOne() {
        for (int seq = 3; seq < 3 + 65; seq++) {
            plant.send("NDATA", seq, aliased(1, seq));
        }

        assertThat(plant.valuesOf("g/n/a")).hasSize(66);
    }

    private static Payload.Metric.Builder bytes(MetricDataType type, byte[] value) {
        return Payload.Metric.newBuilder()
                .setName("m")
                .setDatatype(type.toIntValue())
                .setBytesValue(ByteString.copyFrom(value));
    }
}
