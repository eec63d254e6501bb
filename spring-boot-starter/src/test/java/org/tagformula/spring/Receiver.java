package org.tagformula.spring;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsExchange;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A webhook's receiver on loopback. It gives the planned answers, and then those of its {@link #service}. */
final class Receiver implements AutoCloseable {
    /** In place of a status: begins an answer, and never ends it. */
    static final int STALL = 0;

    record Answer(int status, String body, Map<String, String> headers) {
        Answer(int status, String body) {
            this(status, body, Map.of());
        }
    }

    record Call(String path, Headers headers, String text, long nanos) {
        JsonNode body() {
            return JsonMapper.shared().readTree(text);
        }

        String kind() {
            return body().path("kind").asString();
        }
    }

    final List<Call> calls = new CopyOnWriteArrayList<>();
    final Queue<Integer> answers = new ConcurrentLinkedQueue<>();
    volatile Function<Call, Answer> service = call -> new Answer(200, "");
    volatile String protocol;
    private final HttpServer server;

    Receiver() throws IOException {
        this(HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    }

    Receiver(HttpServer server) {
        this.server = server;
        server.createContext("/", exchange -> {
            String text = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
            Call call = new Call(
                    exchange.getRequestURI().toString(), exchange.getRequestHeaders(), text, System.nanoTime());
            calls.add(call);
            if (exchange instanceof HttpsExchange secure) {
                protocol = secure.getSSLSession().getProtocol();
            }
            Integer planned = answers.poll();
            Answer answer = planned == null ? service.apply(call) : new Answer(planned, "");
            if (answer.status() == STALL) {
                exchange.sendResponseHeaders(200, 1);
                exchange.getResponseBody().flush();
            } else {
                byte[] body = answer.body().getBytes(StandardCharsets.UTF_8);
                answer.headers().forEach(exchange.getResponseHeaders()::add);
                exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
                exchange.getResponseBody().write(body);
                exchange.close();
            }
        });
        server.start();
    }

    String address() {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    String property() {
        return "formula.webhook.url=http://" + address() + "/hook";
    }

    /** Returns the properties of a channel that posts here, with further keys of it. */
    String[] channel(String name, String type, String... more) {
        return Apps.channel(
                name,
                Stream.concat(Stream.of("type=" + type, "url=http://" + address() + "/hook"), Stream.of(more))
                        .toArray(String[]::new));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
