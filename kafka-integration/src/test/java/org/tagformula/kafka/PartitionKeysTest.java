package org.tagformula.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tagformula.drools.Conditions;
import org.tagformula.drools.internal.plan.Footprint;
import org.tagformula.drools.internal.plan.devices.ComputedTags;
import org.tagformula.drools.internal.plan.devices.DeclaredTags;

class PartitionKeysTest {
    private static final Footprint FLOW = new Footprint("flow", List.of("plant/{site}/{pump}/flow"), Set.of("Joined"));

    private static PartitionKeys with(String tags, String... rules) {
        return new PartitionKeys(
                List.of(FLOW, new Footprint("it", List.of(tags.split(" ")), Set.of(rules))),
                new ComputedTags(),
                "site",
                List.of("weather/{measure}"));
    }

    private static List<Integer> runsIn(PartitionKeys partitionKeys, Map<String, String> device) {
        return IntStream.range(0, 16)
                .filter(partition -> partitionKeys.runsIn(partition, 16, "it", device))
                .boxed()
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plant/{site}/a limit                  | "limit" has no site
            plant/{site}/a plant/North/a          | "plant/North/a" goes by site North
            plant/{site}/a {pump}/b               | "{pump}/b" has no site
            plant/North/a plant/South/a           | "plant/South/a" goes by site South
            plant/{from}/{to}/a plant/{to}/b      | "plant/{to}/b" goes by site {to}
            plant/{site}/a weather/{mast}/wind    | "weather/{mast}/wind" has no site
            plant/{site}/a weather/{*measure}     | "weather/{*measure}" has no site
            deep/{*site}/a limit                  | put {*site} in each tag
            """)
    void tagsThatCouldBePartedAreRefused(String tags, String reason) {
        assertThatThrownBy(() -> with(tags))
                .hasMessageContainingAll("could land on different partitions", reason, "shared");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plant/{site}/a other/{site}-b weather/wind   | North
            plant/North/a plant/North/{pump}/b           | North
            plant/{pump}/a plant/{pump}/b weather/{pump} | P1
            plant/{{x}}/a                                | {x}
            a b weather/wind                             | ''
            weather/wind                                 | ''
            """)
    void anInstanceRunsInOnePartitionAndItsTagsGoThere(String tags, String key) {
        PartitionKeys partitionKeys = with(tags);

        assertThat(runsIn(partitionKeys, Map.of("site", "North", "pump", "P1")))
                .containsExactly(Partitioner.partitionOf(key, 16));
        for (String tag : tags.split(" ")) {
            String name = tag.replace("{site}", "North").replace("{pump}", "P1").replace("{{x}}", "{x}");
            assertThat(partitionKeys.keysOf(name))
                    .containsExactly(tag.startsWith("weather") ? PartitionKeys.EVERYWHERE : key);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            home/{*d}/leak      | d    | home/kitchen/sink/leak      | kitchen/sink
            home/{*d}/leak      | d    | home/kitchen/sink/battery   | kitchen/sink
            home/{*d}/leak      | d    | home/kitchen/battery        | kitchen
            home/{*d}/leak      | d    | home/battery                | ''
            home/{*d}           | d    | home/kitchen/sink           | kitchen/sink
            {site}/{*d}/leak    | site | N/kitchen/sink/leak         | N
            {site}/{*d}/leak    | site | N/name                      | N
            {site}/{*d}/leak    | d    | N/kitchen/sink/leak         | kitchen/sink
            {*d}/{pump}/flow    | pump | a/b/P1/flow                 | P1
            {*d}/{pump}/flow    | pump | a/b/P1/name                 | P1
            {*d}/{pump}/flow    | d    | a/b/P1/name                 | a/b
            """)
    void aStarredPatternKeysItsTagsAndThoseBesideThem(String pattern, String by, String tag, String key) {
        Footprint footprint = new Footprint("it", List.of(pattern, "weather/{*place}/wind"), Set.of());
        PartitionKeys partitionKeys =
                new PartitionKeys(List.of(footprint), new ComputedTags(), by, List.of("weather/{*any}"));

        assertThat(partitionKeys.keysOf(tag)).containsExactly(key);
        assertThat(runsIn(partitionKeys, Map.of(by, key))).containsExactly(Partitioner.partitionOf(key, 16));
        assertThat(partitionKeys.keysOf("weather/roof/east/wind")).containsExactly(PartitionKeys.EVERYWHERE);
    }

    private static PartitionKeys computing(String reads, String definitions) {
        Conditions.Builder conditions = Conditions.builder();
        for (String definition : definitions.split(",")) {
            String[] sides = definition.split("=");
            conditions.computedTag(sides[0].strip(), sides[1].replaceAll("\\S*[a-z]\\S*", "tagValue('$0')"));
        }
        return new PartitionKeys(
                List.of(FLOW, new Footprint("it", List.of(reads.split(" ")), Set.of())),
                ((DeclaredTags) conditions.build().tags()).computed(),
                "site",
                List.of("weather/{measure}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            eff/{site}            | eff/{x} = in/{x} / limit, limit = 80         | in/North       | North
            total                 | total = plant/North/a + plant/North/b        | plant/North/b  | North
            a/{site} limit        | limit = weather/wind                         | weather/wind   | /
            a/{site} limit/{site} | limit/{s} = 80, limit/North = design         | design         | North none
            a/{site} limit/{site} | limit/N{rest} = design/{rest}                | design/orth    | North none
            a/{site} limit/{site} | limit/North = plant/South/name            | plant/South/name | South North
            {site}.P7.limit       | North.{p}.limit = design                     | design         | /
            a/{site}/p-{n}        | a/{s}/{p}-spare = design                     | design         | /
            {site}/{p}/limit      | {s}/P7/limit = design                        | design         | /
            {site}/{p}/hot        | {s}/P7/hot = b/{s}, b/North = c              | c              | c North
            {site}/{*d}/hot       | North/{a}/{b}/hot = c/{b}                    | c/x            | c North
            """)
    void aComputedTagsInputsGoWhereItIsRead(String reads, String definitions, String input, String keys) {
        PartitionKeys partitionKeys = computing(reads, definitions);
        assertThat(partitionKeys.keysOf(input))
                .containsExactlyInAnyOrder(
                        keys.replace("none", PartitionKeys.NONE).split(" ", -1));
        assertThat(runsIn(partitionKeys, Map.of("site", "North")))
                .containsExactly(Partitioner.partitionOf("North", 16));
    }

    @Test
    void aComputedTagWhoseInputsCouldBePartedIsRefused() {
        assertThatThrownBy(() -> computing("total", "total = plant/North/a + plant/South/a"))
                .hasMessageContaining("\"plant/South/a\" goes by site South");
    }

    @Test
    void aTagThatTwoPatternsReadDifferentlyGoesToBothReaders() {
        assertThat(with("plant/{area}/{site}/flow").keysOf("plant/A/B/flow")).containsExactlyInAnyOrder("A", "B");
    }

    @Test
    void aTagThatNoFormulaReadsStaysWithItsSite() {
        assertThat(with("a").keysOf("plant/North/some/new/tag")).containsExactly("North");
        assertThat(with("a").keysOf("elsewhere")).containsExactly(PartitionKeys.NONE);
    }

    @Test
    void aSharedFormulaRunsEverywhereOnlyIfARuleJoinsItWithASites() {
        assertThat(runsIn(with("weather/wind", "Joined"), Map.of())).hasSize(16);
        assertThat(runsIn(with("weather/wind", "Alone"), Map.of())).hasSize(1);
    }

    @Test
    void keysHashAsKafkasOwnDo() {
        // Kafka's murmur2 of "21" is -973932308. A change here would strand saved state.
        assertThat(Partitioner.partitionOf("21", 1000)).isEqualTo((-973932308 & Integer.MAX_VALUE) % 1000);
    }

    @Test
    void startUpNamesTheConditionOrTheMisspeltPlaceholder() {
        FormulaStreams options = FormulaStreams.of(Fleet.RULES);
        assertThatThrownBy(() -> options.partitionBy("site").events(new StreamsBuilder(), "readings"))
                .hasMessageStartingWith("condition swinging reads tags that could land on different partitions");
        assertThatThrownBy(() -> options.partitionBy("stie").events(new StreamsBuilder(), "readings"))
                .hasMessage("no formula has the placeholder {stie} to partition by; they have [pump, site]");
    }
}
