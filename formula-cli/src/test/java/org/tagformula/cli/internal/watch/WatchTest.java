package org.tagformula.cli.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tagformula.cli.Project.write;

import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.cli.Run;
import org.tagformula.cli.Watching;

class WatchTest {
    @TempDir
    Path folder;

    private String data() {
        return write(folder, "d.csv", "time,x\n2026-03-14 10:00,1\n2026-03-14 10:10,0\n");
    }

    private static String get(Watching watching, String path, String host) throws IOException {
        try (Socket socket = new Socket(watching.url.getHost(), watching.url.getPort())) {
            String request = "GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void followsAFolderThroughErrorsNewFilesAndNewTypes() throws Exception {
        String rules = write(folder, "rules/a.yaml", "conditions: {first: {when: '1 +'}}");
        try (Watching watching = new Watching(folder.resolve("rules").toString(), data())) {
            assertThat(get(watching, "/state", "localhost")).contains("a.yaml:1:", "operand is missing", "^");

            Watching.saveByRenaming(rules, "conditions: {first: {when: tagValue('x') == 1}}");
            watching.await("redrawn");
            assertThat(get(watching, "/", "localhost")).contains("\"name\":\"first\",\"count\":1");
            assertThat(get(watching, "/state", "localhost")).contains("\"problem\":\"\"");

            Watching.saveByRenaming(folder + "/rules/b.yaml", "tags: {x: {type: boolean}}");
            watching.await("error");
            assertThat(get(watching, "/", "localhost")).as("the last good page").contains("\"name\":\"first\"");

            Watching.saveByRenaming(rules, "conditions: {second: {when: tagValue('x')}}");
            watching.await("redrawn");
            assertThat(get(watching, "/", "localhost")).contains("\"name\":\"second\",\"count\":1");
        }
    }

    @Test
    void warmingUpOnTheStartOfTheHistoryLeavesThePageWhole() throws Exception {
        String rules = write(folder, "a.yaml", "conditions: {late: {when: tagValue('x') > 10001}}");
        String data = write(
                folder,
                "long.csv",
                IntStream.range(0, 10_005)
                        .mapToObj(i -> (1_773_525_600 + i) + "," + i)
                        .collect(Collectors.joining("\n", "time,x\n", "\n")));
        try (Watching watching = new Watching(rules, data)) {
            assertThat(get(watching, "/", "localhost")).contains("\"name\":\"late\",\"count\":1");
        }
    }

    @Test
    void servesOnlyItsPageAndOnlyUnderALoopbackName() throws Exception {
        String rules = write(folder, "a.yaml", "conditions: {secret: {when: 'true'}}");
        try (Watching watching = new Watching(rules, data())) {
            assertThat(watching.url.getHost()).isEqualTo("127.0.0.1");
            assertThat(get(watching, "/", watching.url.getAuthority()))
                    .startsWith("HTTP/1.1 200")
                    .contains("secret");
            assertThat(get(watching, "/a.yaml", "localhost")).startsWith("HTTP/1.1 404");
            for (String host : List.of("example.invalid", "localhost.example.invalid:80")) {
                assertThat(get(watching, "/", host)).startsWith("HTTP/1.1 403").doesNotContain("secret");
            }
            Run second = Run.of("replay", rules, data(), "--watch", "--port", String.valueOf(watching.url.getPort()));
            assertThat(second.exitCode()).isEqualTo(2);
            assertThat(second.err()).contains("give another");
        }
    }
}
