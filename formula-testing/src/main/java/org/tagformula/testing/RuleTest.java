package org.tagformula.testing;

import java.nio.file.Path;
import java.util.Optional;
import org.tagformula.testing.internal.TestCase;

/** One test of a test file. */
public final class RuleTest {
    private final TestCase test;
    private final Runner runner;

    RuleTest(TestCase test, Runner runner) {
        this.test = test;
        this.runner = runner;
    }

    /** Returns its name, or else its formula, or else its number in the file. */
    public String name() {
        return test.name();
    }

    /** Returns its file. */
    public Path file() {
        return test.file();
    }

    /** Returns the line on which it starts, counted from 1. */
    public int line() {
        return test.line();
    }

    /** Runs it on a new session, and returns why it failed, or nothing if it passed. */
    public Optional<TestFailure> run() {
        return runner.run(test);
    }

    @Override
    public String toString() {
        return file() + ":" + line() + ": " + name();
    }
}
