package org.tagformula.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.tagformula.sparkplug.Plant.aliased;
import static org.tagformula.sparkplug.Plant.defined;
import static org.tagformula.sparkplug.Plant.metric;
import static org.tagformula.sparkplug.Plant.named;

import java.math.BigInteger;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.tahu.message.SparkplugBPayloadEncoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.message.model.MetricDataType;
import org.eclipse.tahu.message.model.PropertyDataType;
import org.eclipse.tahu.message.model.PropertySet;
import org.eclipse.tahu.message.model.PropertyValue;
import org.eclipse.tahu.message.model.Template;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.util.CompressionAlgorithm;
import org.eclipse.tahu.util.PayloadUtil;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValuesTest {
    private final Plant plant = Plant.passive();

    static Stream<Arguments> datatypes() {
        return Stream.of(
                Arguments.of(MetricDataType.Int8, (byte) -23, -23.0),
                Arguments.of(MetricDataType.Int16, (short) -30_000, -30_000.0),
                Arguments.of(MetricDataType.Int32, -1, -1.0),
                Arguments.of(MetricDataType.Int64, -5_000_000_000L, -5e9),
                Arguments.of(MetricDataType.UInt8, (short) 250, 250.0),
                Arguments.of(MetricDataType.UInt16, 65_535, 65_535.0),
                Arguments.of(MetricDataType.UInt32, 4_294_967_295L, 4_294_967_295.0),
                Arguments.of(MetricDataType.UInt64, new BigInteger("18000000000000000000"), 1.8e19),
                Arguments.of(MetricDataType.Float, 0.1f, 0.1),
                Arguments.of(MetricDataType.Float, 41.5f, 41.5),
                Arguments.of(MetricDataType.Double, 0.1, 0.1),
                Arguments.of(MetricDataType.Boolean, false, false),
                Arguments.of(MetricDataType.String, "Störung", "Störung"),
                Arguments.of(MetricDataType.Text, "", ""),
                Arguments.of(MetricDataType.DateTime, new Date(1_767_225_600_000L), 1_767_225_600_000.0),
                Arguments.of(MetricDataType.Int32, null, null));
    }

    @ParameterizedTest
    @MethodSource
    void datatypes(MetricDataType type, Object sent, Object read) {
        plant.send("NBIRTH", 0, metric("m", 1L, type, sent)).send("NDATA", 1, metric(null, 1L, type, sent));

        assertThat(plant.valuesOf("g/n/m")).containsExactly(read, read);
        assertThat(plant.passedOver).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 233, -23",
        "2, 35536, -30000",
        "7, -1, 4294967295",
        "0, 100, 100",
        "0, 233, 233",
        "0, 70000, 70000",
        "0, -5, -5",
        "9, 1,"
    })
    void anIntegerIsReadByItsTypeWhateverItsEncoderDidWithTheSign(int type, int bits, Double read) {
        Payload.Metric.Builder metric =
                Payload.Metric.newBuilder().setName("m").setDatatype(type).setIntValue(bits);
        plant.receive(
                "spBv1.0/g/NDATA/n",
                Payload.newBuilder().addMetrics(metric).build().toByteArray());

        assertThat(plant.tags).containsExactly(entry("g/n/m", read));
        assertThat(plant.passedOver).hasSize(read == null ? 1 : 0);
    }

    static Stream<Arguments> arrays() {
        return Stream.of(
                Arguments.of(MetricDataType.Int8Array, new Byte[] {-23, 123}, List.of(-23.0, 123.0)),
                Arguments.of(MetricDataType.Int16Array, new Short[] {-30_000, 1}, List.of(-30_000.0, 1.0)),
                Arguments.of(MetricDataType.Int64Array, new Long[] {-1L, 2L}, List.of(-1.0, 2.0)),
                Arguments.of(MetricDataType.UInt32Array, new Long[] {3_293_969_225L}, List.of(3_293_969_225.0)),
                Arguments.of(MetricDataType.FloatArray, new Float[] {1.23f, 0.1f}, List.of(1.23, 0.1)),
                Arguments.of(MetricDataType.DoubleArray, new Double[] {12.354213}, List.of(12.354213)),
                Arguments.of(MetricDataType.StringArray, new String[] {"ä", "", "b"}, List.of("ä", "", "b")),
                Arguments.of(
                        MetricDataType.BooleanArray,
                        new Boolean[] {false, false, true, true, false, true, false, false, true},
                        List.of(false, false, true, true, false, true, false, false, true)));
    }

    @ParameterizedTest
    @MethodSource
    void arrays(MetricDataType type, Object[] sent, List<Object> read) {
        plant.send("NBIRTH", 0, metric("m", 1L, type, sent));

        assertThat(plant.tags).hasSameSizeAs(read);
        for (int i = 0; i < read.size(); i++) {
            assertThat(plant.tags).containsEntry("g/n/m/" + i, read.get(i));
        }
    }

    @Test
    void theElementsThatAnArrayLosesTurnNull() {
        plant.send("NBIRTH", 0, metric("m", 1L, MetricDataType.Int32Array, new Integer[] {1}));
        plant.send("NDATA", 1, metric(null, 1L, MetricDataType.Int32Array, new Integer[] {2, 3}));
        plant.restartAfter(1).send("NDATA", 2, metric(null, 1L, MetricDataType.Int32Array, new Integer[] {4}));

        assertThat(plant.tags).containsOnly(entry("g/n/m/0", 4.0), entry("g/n/m/1", null));
    }

    @Test
    @DisplayName("payloads-template-instance-is-definition")
    void membersAreTagsAndDefinitionsAreNot() {
        plant.send(
                "NBIRTH",
                0,
                template("Motor", null, true, named("rpm", 0)),
                template("m1", 1L, false, defined("rpm", 5, 100), template("oil", null, false, named("t", 40))),
                template("m2", 2L, false, defined("rpm", 5, 200)));
        plant.send("NDATA", 1, template(null, 2L, false, aliased(5, 201)));
        assertThat(plant.tags).isEqualTo(Map.of("g/n/m1/rpm", 100.0, "g/n/m1/oil/t", 40.0, "g/n/m2/rpm", 201.0));

        plant.send("NDATA", 2, metric(null, 1L, MetricDataType.Template, null));
        assertThat(plant.tags)
                .containsOnly(entry("g/n/m1/rpm", null), entry("g/n/m1/oil/t", null), entry("g/n/m2/rpm", 201.0));
    }

    @ParameterizedTest
    @CsvSource({"192, 11", "216, 11", "0,", "500,", "-2147483136,"})
    @DisplayName("payloads-propertyset-quality-value-value")
    void onlyGoodIsAValue(int quality, Double read) throws Exception {
        Metric metric = aliased(1, 11);
        metric.setProperties(new PropertySet.PropertySetBuilder()
                .addProperty("engUnit", new PropertyValue<>(PropertyDataType.String, "bar"))
                .addProperty("Quality", new PropertyValue<>(PropertyDataType.Int32, quality))
                .createPropertySet());
        plant.born().send("NDATA", 2, metric).send("NDATA", 3, aliased(1, 12));

        assertThat(plant.valuesOf("g/n/a")).containsExactly(10.0, read, 12.0);
    }

    @Test
    void aHistoricalValueIsNoReadingAndATransientOneIs() {
        Metric historical = aliased(1, 99);
        historical.setHistorical(true);
        Metric fleeting = aliased(2, 21);
        fleeting.setTransient(true);
        plant.born().send("NDATA", 2, historical, fleeting);

        assertThat(plant.tags).containsEntry("g/n/a", 10.0).containsEntry("g/n/b", 21.0);
        assertThat(plant.passedOver).containsExactly("\"g/n/a\": its value is historical");
    }

    @ParameterizedTest
    @EnumSource
    void aCompressedPayloadIsRead(CompressionAlgorithm algorithm) throws Exception {
        var packed = PayloadUtil.compress(plant.payload(2, aliased(1, 11)), algorithm, false);
        plant.born().receive("spBv1.0/g/NDATA/n", new SparkplugBPayloadEncoder().getBytes(packed, false));

        assertThat(plant.tags).containsEntry("g/n/a", 11.0).hasSize(4);
    }

    static Metric template(String name, Long alias, boolean definition, Metric... members) {
        Template template = new Template.TemplateBuilder()
                .definition(definition)
                .templateRef(definition ? null : "Motor")
                .addMetrics(List.of(members))
                .createTemplate();
        return metric(name, alias, MetricDataType.Template, template);
    }
}
