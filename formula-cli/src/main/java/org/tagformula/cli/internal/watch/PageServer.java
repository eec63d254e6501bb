package org.tagformula.cli.internal.watch;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.StringWriter;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.tagformula.cli.internal.CommandFailure;
import org.tagformula.cli.internal.Json;
import org.tagformula.cli.internal.Page;

/** Serves the latest page on loopback, and tells an open one when it is outdated or the rules have an error. */
public final class PageServer implements AutoCloseable {
    /** A site that points its own name at 127.0.0.1 must not get the readings. The port may be a forwarded one. */
    private static final Pattern OWN_HOST = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

    /** A version is random, so that a page left open from an earlier run is outdated too. */
    private record State(String version, String page, String problem) {}

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile State state;

    /** Takes a port, or any free one for 0. */
    public PageServer(int port) throws IOException {
        StringWriter text = new StringWriter();
        Page empty = new Page(text);
        empty.markup("watch/empty.html");
        state = following(empty, text);
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (BindException | IllegalArgumentException e) {
            throw new CommandFailure(
                    CommandFailure.UNUSABLE, "--port " + port + ": " + e.getMessage() + "; give another, or none");
        }
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    public String url() {
        return "http://" + server.getAddress().getHostString() + ":"
                + server.getAddress().getPort() + "/";
    }

    /** Serves a finished page from now on; {@code text} is what it was written to. */
    public void show(Page page, StringWriter text) {
        state = following(page, text);
    }

    /** Shows an error over the last page. */
    public void showProblem(String problem) {
        State last = state;
        state = new State(last.version, last.page, problem);
    }

    private static State following(Page page, StringWriter text) {
        String version = UUID.randomUUID().toString();
        page.data("watch", new Json().put("version", version));
        page.styles("watch/watch.css");
        page.scripts("watch/watch.js");
        return new State(version, text.toString(), "");
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            State now = state;
            String host = exchange.getRequestHeaders().getFirst("Host");
            String path = exchange.getRequestURI().getPath();
            if (host == null || !OWN_HOST.matcher(host).matches()) {
                send(exchange, 403, "text/plain", "Open this page as " + url());
            } else if (!exchange.getRequestMethod().equals("GET")) {
                exchange.getResponseHeaders().set("Allow", "GET");
                exchange.sendResponseHeaders(405, -1);
            } else if (Objects.equals(path, "/")) {
                send(exchange, 200, "text/html", now.page);
            } else if (Objects.equals(path, "/state")) {
                Json answer = new Json().put("version", now.version).put("problem", now.problem);
                send(exchange, 200, "application/json", Json.spell(answer));
            } else {
                send(exchange, 404, "text/plain", "The page is at " + url());
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
