package org.tagformula.reliability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tagformula.drools.state.StateStore;

/** Fills a small file system that only one process of its own can see. */
class FullDiskTest {
    @Test
    void aFullDiskIsCaughtUpOnceThereIsRoom(@TempDir Path disk) throws Exception {
        assumeTrue(canMount(disk), "this system lets no process mount a tmpfs of its own");

        assertThat(Programs.run(disk, onSmallDisk(disk, Programs.java(FullDiskTest.class, disk))))
                .contains("caught up");
    }

    private static boolean canMount(Path disk) throws InterruptedException {
        try {
            Programs.run(disk, onSmallDisk(disk, List.of("true")));
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static List<String> onSmallDisk(Path disk, List<String> command) {
        String script = "mount -t tmpfs -o size=256k tmpfs \"$0\" && exec \"$@\"";
        return Stream.concat(
                        Stream.of("unshare", "--map-root-user", "--mount", "sh", "-c", script, disk.toString()),
                        command.stream())
                .toList();
    }

    public static void main(String[] arguments) throws Throwable {
        Path disk = Path.of(arguments[0]);
        Path ballast = disk.resolve("ballast");
        Plant.outlastOutage(
                () -> StateStore.directory(disk.resolve("state")),
                () -> assertThatThrownBy(() -> Files.write(ballast, new byte[1 << 20]))
                        .isInstanceOf(IOException.class),
                () -> Files.delete(ballast),
                "No space left on device");
        System.out.println("caught up");
    }
}
