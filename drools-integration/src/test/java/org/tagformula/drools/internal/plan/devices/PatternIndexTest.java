package org.tagformula.drools.internal.plan.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tagformula.core.TagSpec;

class PatternIndexTest {
    @Test
    void theIndexFindsWhatTryingEveryPatternFinds() {
        int matches = 0;
        long deepMatches = 0;
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<TagPattern> patterns =
                    IntStream.range(0, 40).mapToObj(i -> pattern(random)).toList();
            PatternIndex<Integer> index = new PatternIndex<>();
            IntStream.range(0, patterns.size()).forEach(i -> index.add(patterns.get(i), i));
            for (TagPattern pattern : patterns) {
                String filled =
                        pattern.fill(Map.of("x", text(random, 0, 3), "y", text(random, 1, 3), "z", text(random, 1, 6)));
                for (String tag : List.of(filled, text(random, 0, 8))) {
                    List<PatternIndex.Match<Integer>> expected = tryAll(patterns, tag);
                    assertThat(index.matches(tag))
                            .as("seed %d, tag %s", seed, tag)
                            .isEqualTo(expected);
                    matches += expected.size();
                    deepMatches += expected.stream()
                            .filter(match ->
                                    match.device().getOrDefault("z", "").contains("/"))
                            .count();
                }
            }
        }
        assertThat(matches).isGreaterThan(10_000);
        assertThat(deepMatches).isGreaterThan(1_000);
    }

    @Test
    void aStarMatchesAsARegularExpressionDoes() {
        int matches = 0;
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String spelling = starred(random);
            TagPattern pattern = TagPattern.parse(spelling);
            String tag =
                    pattern.fill(Map.of("x", text(random, 0, 3), "y", text(random, 1, 3), "z", text(random, 0, 6)));
            Matcher expected = Pattern.compile(spelling.replace(".", "\\.")
                            .replaceAll("\\{[xy]}", "[^/]+")
                            .replace("{*z}", "([^/]+(?:/[^/]+)*)"))
                    .matcher(tag);
            // The expression does not know that a repeated placeholder has one value.
            if (Set.copyOf(pattern.placeholders()).size()
                    == pattern.placeholders().size()) {
                Map<String, String> device = pattern.match(tag);
                assertThat(device == null ? null : device.get("z"))
                        .as("%s on %s", spelling, tag)
                        .isEqualTo(expected.matches() ? expected.group(1) : null);
                matches += device == null ? 0 : 1;
            }
        }
        assertThat(matches).isGreaterThan(1_000);
    }

    @ParameterizedTest
    @CsvSource({
        "{*a}/x, {*b}/x, true",
        "{*a}/x, {b}/x, true",
        "{a}/x, {*b}/x, false",
        "{a}/{*c}, {*b}/x, true",
        "{*c}/{a}/x, {*b}/x, false"
    })
    void aPatternCoversAnotherIfItFitsForEveryDevice(String wide, String narrow, boolean covers) {
        PatternIndex<String> index = new PatternIndex<>();
        index.add(TagPattern.parse(wide), wide);

        assertThat(index.covering(TagPattern.parse(narrow))).hasSize(covers ? 1 : 0);
    }

    @Test
    void anUnfilledPlaceholderKeepsItsStar() {
        assertThat(TagPattern.parse("{a}/{*b}/{c}").fill(Map.of("a", "A"))).isEqualTo("A/{*b}/{c}");
    }

    private static List<PatternIndex.Match<Integer>> tryAll(List<TagPattern> patterns, String tag) {
        List<PatternIndex.Match<Integer>> all = new ArrayList<>();
        for (int i = 0; i < patterns.size(); i++) {
            Map<String, String> device = patterns.get(i).match(tag);
            if (device != null) {
                all.add(new PatternIndex.Match<>(patterns.get(i), i, device));
            }
        }
        all.sort(Comparator.comparing(match -> match.pattern().segmentKinds()));
        return all;
    }

    private static TagPattern pattern(Random random) {
        return TagPattern.parse(random.nextInt(3) == 0 ? starred(random) : plain(random));
    }

    private static String starred(Random random) {
        return (random.nextBoolean() ? "" : plain(random) + "/") + "{*z}"
                + (random.nextBoolean() ? "" : "/" + plain(random));
    }

    private static String plain(Random random) {
        StringBuilder pattern = new StringBuilder(text(random, 0, 2));
        for (int left = random.nextInt(4); left > 0; left--) {
            pattern.append(random.nextBoolean() ? "{x}" : "{y}").append(text(random, left > 1 ? 1 : 0, 2));
        }
        return pattern.toString();
    }

    private static String text(Random random, int shortest, int longest) {
        StringBuilder text = new StringBuilder();
        for (int left = random.nextInt(shortest, longest + 1); left > 0; left--) {
            text.append("aab../".charAt(random.nextInt(6)));
        }
        return text.toString();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{pump}/flow#",
                "plant.{pump}.flow#",
                "{pump}_flow#",
                "flow#-{pump}",
                "{site}.flow#.{pump}",
                "{site}/unit#.{pump}/flow",
                "plant/{site}.{pump}:#/value",
                "{*area}/flow#",
                "plant#/{*area}",
                "{site}/{*area}/unit#.{pump}/flow",
                "flow#"
            })
    void ofTenThousandPatternsOnlyTheOneThatFitsIsTried(String shape) {
        PatternIndex<Integer> index = new PatternIndex<>();
        List<TagPattern> patterns = IntStream.range(0, 10_000)
                .mapToObj(i -> TagPattern.parse(shape.replace("#", Integer.toString(i))))
                .toList();
        IntStream.range(0, patterns.size()).forEach(i -> index.add(patterns.get(i), i));

        for (int i = 0; i < patterns.size(); i += 7) {
            String tag = patterns.get(i).fill(Map.of("site", "S1", "pump", "P2", "area", "a/b/c"));
            assertThat(index.candidates(tag))
                    .extracting(PatternIndex.Entry::item)
                    .containsExactly(i);
        }
    }

    @Test
    void ofEquallySpecificDeclarationsThatWithTheEarlierPlainSegmentWins() {
        DeclaredTags tags = new DeclaredTags();
        tags.declare("{x}/b", new TagSpec(null, Duration.ofSeconds(1)));
        tags.declare("a/{x}", new TagSpec(null, Duration.ofSeconds(2)));

        assertThat(tags.of("a/b").maxAge()).hasSeconds(2);
    }

    @Test
    void aDeviceOfOnePlaceholderIsASmallMap() {
        Map<String, String> device = Collections.singletonMap("pump", "P1");

        assertThat(TagPattern.parse("{pump}/{pump}.flow").match("P1/P1.flow"))
                .isEqualTo(device)
                .hasSameClassAs(device);
    }
}
