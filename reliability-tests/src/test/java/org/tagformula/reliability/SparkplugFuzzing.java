package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.tagformula.drools.SourceNotes;
import org.tagformula.json.Readings;
import org.tagformula.sparkplug.Outcome;
import org.tagformula.sparkplug.SparkplugHost;

/**
 * Plays an input to a Sparkplug host as a script. A step is a byte for what happens, a byte for a length, and a payload.
 * Whatever came before, the node's death must leave no tag with a value.
 */
final class SparkplugFuzzing implements SourceNotes {
    private static final List<String> TOPICS = List.of(
            "NBIRTH/n", "NDATA/n", "NDEATH/n", "DBIRTH/n/d", "DDATA/n/d", "DDEATH/n/d", "DBIRTH/n/e", "DDATA/n/e");
    private static final int IN_A_BACKLOG = 8;
    private static final int AFTER_A_RESTART = 16;
    private static final int ONE_PAUSE = 32;

    private final Map<String, String> notes = new HashMap<>();
    private final Map<String, Object> tags = new HashMap<>();
    private Instant now = Instant.parse("2026-01-01T00:00:00Z");
    private Instant latest = Instant.EPOCH;
    private SparkplugHost host;

    static List<byte[]> seeds() {
        Payload.Metric.Builder number = metric("a", 1, 3).setIntValue(-1);
        number.getPropertiesBuilder()
                .addKeys("Quality")
                .addValuesBuilder()
                .setType(3)
                .setIntValue(192);
        Payload.Metric.Builder array =
                metric("b", 2, 32).setBytesValue(ByteString.copyFrom(new byte[] {2, 0, 0, 0, 64}));
        Payload.Metric.Builder template = metric("c", 3, 19);
        template.getTemplateValueBuilder().addMetrics(metric("m", 4, 9).setFloatValue(0.1f));
        Payload.Builder birth = Payload.newBuilder()
                .setTimestamp(1_767_225_600_000L)
                .addMetrics(metric("bdSeq", 0, 4).setLongValue(1))
                .addMetrics(number)
                .addMetrics(array)
                .addMetrics(template);
        Payload.Builder data = birth.clone();
        data.getMetricsBuilderList().forEach(metric -> metric.clearName().clearDatatype());

        ByteArrayOutputStream script = new ByteArrayOutputStream();
        int[][] steps = {
            {0, 0}, {3, 1}, {4, 3}, {1, 2}, {4 + AFTER_A_RESTART, 9}, {5 + ONE_PAUSE, 10}, {2 + IN_A_BACKLOG, 0}
        };
        for (int[] step : steps) {
            boolean isData = TOPICS.get(step[0] % TOPICS.size()).contains("DATA");
            byte[] payload = (isData ? data : birth).setSeq(step[1]).build().toByteArray();
            script.write(step[0]);
            script.write(payload.length);
            script.writeBytes(payload);
        }
        return List.of(script.toByteArray());
    }

    private static Payload.Metric.Builder metric(String name, long alias, int type) {
        return Payload.Metric.newBuilder().setName(name).setAlias(alias).setDatatype(type);
    }

    static void read(byte[] input) {
        new SparkplugFuzzing().play(ByteBuffer.wrap(input));
    }

    private void play(ByteBuffer script) {
        restart();
        while (script.remaining() >= 2) {
            int step = Byte.toUnsignedInt(script.get());
            byte[] payload = new byte[Math.min(Byte.toUnsignedInt(script.get()), script.remaining())];
            script.get(payload);
            if ((step & AFTER_A_RESTART) != 0) {
                restart();
            }
            now = now.plusSeconds(step / ONE_PAUSE * 5L);
            String topic = "spBv1.0/g/" + TOPICS.get(step % TOPICS.size());
            check(host.receive(topic, payload, now, (step & IN_A_BACKLOG) != 0, this));
            check(host.tick(now, this));
            assertThat(host.doubts()).hasSizeLessThan(2);
        }
        restart();
        check(host.receive("spBv1.0/g/NDEATH/n", new byte[0], now, false, this));
        assertThat(tags)
                .allSatisfy((tag, value) -> assertThat(value).isEqualTo(tag.endsWith("/$online") ? false : null));
    }

    private void restart() {
        host = SparkplugHost.builder().hostId("fuzz").maxMetrics(50).build();
        host.connecting(now);
        check(host.connected(now, this));
    }

    private void check(Outcome outcome) {
        for (Readings readings : outcome.readings()) {
            assertThat(readings.toJson()).isNotEmpty();
            tags.putAll(readings.data());
            if (readings.timestamp() != null) {
                assertThat(readings.timestamp()).isBetween(latest, now);
                latest = readings.timestamp();
            }
        }
    }

    @Override
    public String recall(String key) {
        return notes.get(key);
    }

    @Override
    public void remember(String key, String note) {
        notes.compute(key, (same, any) -> note);
    }
}
