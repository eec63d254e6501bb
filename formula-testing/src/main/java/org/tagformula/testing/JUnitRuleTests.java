package org.tagformula.testing;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.opentest4j.AssertionFailedError;

/**
 * Runs test files from a JUnit 5 suite, each of their tests as one of JUnit's.
 *
 * <pre>
 * &#64;TestFactory
 * Stream&lt;DynamicNode&gt; rules() {
 *     return JUnitRuleTests.in("src/test/rules");
 * }
 * </pre>
 */
public final class JUnitRuleTests {
    private JUnitRuleTests() {}

    /** Returns the tests of files, and of the test files in folders. */
    public static Stream<DynamicNode> in(String... filesOrFolders) {
        return of(RuleTests.in(Stream.of(filesOrFolders).map(Path::of).toArray(Path[]::new)));
    }

    /** Returns the tests of files whose sessions need globals, facts or a class loader. */
    public static Stream<DynamicNode> of(RuleTests tests) {
        return tests.read().stream()
                .collect(Collectors.groupingBy(RuleTest::file, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(file -> DynamicContainer.dynamicContainer(
                        file.getKey().toString(),
                        file.getKey().toUri(),
                        file.getValue().stream().map(JUnitRuleTests::dynamic)));
    }

    private static DynamicTest dynamic(RuleTest test) {
        return DynamicTest.dynamicTest(
                test.name().isBlank() ? "line " + test.line() : test.name(),
                URI.create(test.file().toUri() + "?line=" + test.line()),
                () -> test.run().ifPresent(failure -> {
                    throw new AssertionFailedError(
                            test + "\n" + failure.message(), failure.expected(), failure.actual());
                }));
    }
}
