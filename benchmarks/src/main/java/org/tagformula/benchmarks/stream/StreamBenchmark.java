package org.tagformula.benchmarks.stream;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation is the stream's next second, with every window already full. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls the set-up.
public class StreamBenchmark {
    private static final int FILLING_SECONDS = 660;
    private static final int CHECKED_SECONDS = 2 * Recording.HOUR;

    @Param
    public StreamContender contender;

    private final Recording recording = Recording.standard();
    private final Answers answers = new Answers(CHECKED_SECONDS);
    private Monitor monitor;
    private long second;

    @Setup
    public void fillWindows() throws Exception {
        monitor = contender.start(recording, answers);
        recording.play(monitor, 0, FILLING_SECONDS);
        second = FILLING_SECONDS;
    }

    @Benchmark
    public void nextSecond() {
        monitor.accept(second, recording.at(second));
        second++;
    }

    @TearDown
    public void check() throws Exception {
        monitor.close();
        StreamContender judge = contender == StreamContender.LOOP ? StreamContender.CORE : StreamContender.LOOP;
        answers.requireSameAs(Answers.of(judge, recording, Math.min(second, CHECKED_SECONDS)));
    }
}
