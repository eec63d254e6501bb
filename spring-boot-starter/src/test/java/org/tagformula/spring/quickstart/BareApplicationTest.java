package org.tagformula.spring.quickstart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's first application in a process that has none of the starter's optional dependencies. */
class BareApplicationTest {
    private static final Pattern OPTIONAL = Pattern.compile(
            "actuator|health|micrometer-(core|metrics|jakarta)|spring-boot-micrometer|hivemq|mail|context-support|kafka|netty|messaging|integration-core|spring-(boot-)?test|h2-|jdbc|boot-(sql|transaction|persistence)");

    @TempDir
    Path folder;

    @Test
    void printsItsFirstNotification() throws IOException {
        awaitOutput("--spring.main.keep-alive=true", "raised high-flow: Flow is 12.5");
    }

    @Test
    void asksForTheMqttClientWhenItIsNeeded() throws IOException {
        awaitOutput("--formula.mqtt.url=tcp://127.0.0.1:1", "Add the dependency com.hivemq:hivemq-mqtt-client");
    }

    private void awaitOutput(String argument, String expected) throws IOException {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !OPTIONAL.matcher(new File(entry).getName()).find())
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        java, "-XX:TieredStopAtLevel=1", "-cp", classPath, AlarmApplication.class.getName(), argument)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> !process.isAlive() || Files.readString(output).contains(expected));
            assertThat(output).content().contains(expected).doesNotContain("\tat ");
        } finally {
            process.destroyForcibly().onExit().join();
        }
    }
}
