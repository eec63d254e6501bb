package org.tagformula.reliability;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** A PostgreSQL server of the test's own, on loopback and in a temporary directory. */
final class Postgres {
    private static final Path VERSIONS = Path.of("/usr/lib/postgresql");
    /** The server refuses to run as root. */
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private final Path folder;
    private final int port;

    /** Makes a database in an empty folder, and starts its server. */
    Postgres(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            port = free.getLocalPort();
        }
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
        run("initdb", "--no-sync", "--auth=trust", "--username=test", "--no-locale", "--encoding=UTF8", "data");
        start();
    }

    /** Returns whether tests can use it. In CI they must, so there they run and fail. */
    static boolean isExpected() throws IOException {
        return System.getenv("CI") != null || programs().isPresent();
    }

    private static Optional<Path> programs() throws IOException {
        try (Stream<Path> versions = Files.isDirectory(VERSIONS) ? Files.list(VERSIONS) : Stream.empty()) {
            return versions.map(version -> version.resolve("bin"))
                    .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
                    .max(Comparator.naturalOrder());
        }
    }

    static DataSource dataSource(String url) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        return source;
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=test&sslmode=disable";
    }

    void start() throws IOException, InterruptedException {
        String options = "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories=''";
        run("pg_ctl", "start", "--wait", "--timeout=300", "--pgdata=data", "--log=server.log", "--options=" + options);
    }

    /** Stops it as a crash would, with no checkpoint and no word to its clients. */
    void stop() throws IOException, InterruptedException {
        run("pg_ctl", "stop", "--wait", "--pgdata=data", "--mode=immediate");
    }

    private void run(String program, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(ROOT ? List.of("/usr/sbin/runuser", "-u", "postgres", "--") : List.of());
        command.add(programs()
                .orElseThrow(() -> new IOException("PostgreSQL is not installed in " + VERSIONS))
                .resolve(program)
                .toString());
        command.addAll(List.of(arguments));
        Programs.run(folder, command);
    }
}
