package org.tagformula.spring.internal.channels;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslOptions;
import org.tagformula.core.Intervals;
import org.tagformula.spring.internal.CurrentBundle;

/** Posts to one address, within a time limit. */
final class HttpEndpoint {
    private static final int MOST_BYTES_KEPT = 16_384;

    /** Whatever the status, these words say that the receiver has taken nothing, through no fault of the event's. */
    private static final Pattern NOT_AT_FAULT = Pattern.compile(
            String.join(
                    "|",
                    "invalid routing key|'routing_key' is", // PagerDuty's 400
                    "WorkflowTriggerIsNotEnabled", // the 400 of a Teams workflow that is turned off
                    "Microsoft Teams endpoint returned HTTP error", // the 200 of its older connectors
                    "HTTP request (was sent )?to (an )?HTTPS|port requires TLS"), // the 400 of Go, nginx and Tomcat
            Pattern.CASE_INSENSITIVE);

    private final String receiver;
    private final CurrentBundle bundle;
    private final HttpRequest.Builder requests;
    private final Duration timeout;
    private @Nullable SslBundle bundleOfClient;
    private HttpClient client;

    /** Takes a path in place of the URL's own. */
    HttpEndpoint(ChannelSettings settings, String rawPath, CurrentBundle bundle) {
        this.bundle = bundle;
        receiver = settings.type().receiver;
        timeout = settings.timeout();
        URI url = settings.url();
        String query = url.getRawQuery() == null ? "" : "?" + url.getRawQuery();
        requests = HttpRequest.newBuilder(URI.create(url.getScheme() + "://" + url.getRawAuthority() + rawPath + query))
                .setHeader("Content-Type", "application/json");
        if (url.getUserInfo() != null) {
            requests.setHeader("Authorization", "Basic " + Secrets.base64(url.getUserInfo()));
        }
        settings.headers().forEach((name, value) -> {
            try {
                requests.setHeader(name, value);
            } catch (IllegalArgumentException e) {
                throw settings.fault("headers", "has " + name + ", which cannot be sent", "Correct or remove it.");
            }
        });
        bundleOfClient = bundle.get();
        client = newClient(bundleOfClient, timeout);
    }

    private static HttpClient newClient(@Nullable SslBundle ssl, Duration timeout) {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
        if (ssl != null) {
            SslOptions options = ssl.getOptions();
            builder.sslContext(ssl.createSslContext())
                    .sslParameters(new SSLParameters(options.getCiphers(), options.getEnabledProtocols()));
        }
        return builder.build();
    }

    private HttpClient client() throws Failure {
        SslBundle current = bundle.get();
        if (!Objects.equals(current, bundleOfClient)) {
            try {
                client = newClient(current, timeout);
            } catch (RuntimeException e) {
                throw new Failure(Failure.Kind.TEMPORARY, "the SSL bundle cannot be used", e.toString());
            }
            bundleOfClient = current;
        }
        return client;
    }

    /** Returns an answer of 2xx, and throws for any other. */
    HttpAnswer post(byte[] body, @Nullable String idempotencyKey) throws Failure, InterruptedException {
        HttpRequest.Builder request = requests.copy().POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (idempotencyKey != null) {
            request.setHeader("Idempotency-Key", idempotencyKey);
        }
        HttpAnswer answer = call(request.build());
        // Some receivers, such as ntfy, echo what they were sent, and a device could have those words in its text.
        if (NOT_AT_FAULT.matcher(answer.body()).find()
                && !NOT_AT_FAULT
                        .matcher(new String(body, StandardCharsets.UTF_8))
                        .find()) {
            throw answer.asFailure(receiver).asTemporary();
        }
        if (answer.status() >= 300) {
            throw answer.asFailure(receiver);
        }
        return answer;
    }

    /** The client completes its own future in the common pool, which the application may keep busy. */
    @SuppressWarnings("FutureReturnValueIgnored") // It only passes a failure on.
    private HttpAnswer call(HttpRequest request) throws Failure, InterruptedException {
        CompletableFuture<HttpAnswer> answer = new CompletableFuture<>();
        CompletableFuture<HttpResponse<Void>> call =
                client().sendAsync(request, head -> reader(head.statusCode(), head.headers(), answer));
        call.whenComplete((response, failure) -> {
            if (failure != null) {
                answer.completeExceptionally(failure);
            }
        });
        try {
            // A request's own time-out ends with the headers, and would wait for ever on a body that stalls.
            return answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new Failure(
                    Failure.Kind.TEMPORARY, receiver + " did not answer within " + Intervals.format(timeout), "");
        } catch (ExecutionException e) {
            throw new Failure(Failure.Kind.TEMPORARY, receiver + " cannot be reached", String.valueOf(e.getCause()));
        } finally {
            if (!answer.isDone()) {
                call.cancel(true);
            }
        }
    }

    private static HttpResponse.BodySubscriber<Void> reader(
            int status, HttpHeaders headers, CompletableFuture<HttpAnswer> answer) {
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        return BodySubscribers.ofByteArrayConsumer(part -> part.ifPresentOrElse(
                bytes -> kept.write(bytes, 0, Math.min(bytes.length, MOST_BYTES_KEPT - kept.size())),
                () -> answer.complete(new HttpAnswer(status, headers, kept.toString(StandardCharsets.UTF_8)))));
    }
}
