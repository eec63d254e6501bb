package com.example;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;
import org.tagformula.testing.JUnitRuleTests;

/** Runs a test file on the JUnit that Boot chooses, which is newer than the library's. */
class RulesTest {
    @TestFactory
    Stream<DynamicNode> rules() {
        return JUnitRuleTests.in("src/test/rules");
    }
}
