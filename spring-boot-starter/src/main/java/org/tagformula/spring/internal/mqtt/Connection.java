package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import io.reactivex.Flowable;
import io.reactivex.Single;
import io.reactivex.disposables.CompositeDisposable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt to connect to the broker, and the connection that may come of it. */
final class Connection implements AutoCloseable {
    private static final long ANSWER_SECONDS = 30;
    private static final long LAST_WORDS_SECONDS = 2;

    private final Link link;
    /** Until these are disposed of, the client's threads keep the process alive. */
    private final CompositeDisposable flows = new CompositeDisposable();

    private final CompletableFuture<Throwable> end = new CompletableFuture<>();
    private final CompletableFuture<Boolean> connected;
    private @Nullable Supplier<Outgoing> lastWords;

    Connection(Broker broker, Inbox inbox, @Nullable Outgoing will) {
        link = broker.newLink(end::complete);
        flows.add(link.messages().onErrorResumeNext(Flowable.empty()).subscribe(inbox::add));
        connected = send(link.connect(will));
    }

    /** Waits until it is connected, and returns whether the broker still has this client's session. */
    boolean awaitConnected() throws InterruptedException, ExecutionException {
        return await(connected);
    }

    /** Returns the filters that the broker refuses. */
    List<MqttTopicFilter> subscribe(List<MqttTopicFilter> filters) throws InterruptedException, ExecutionException {
        // A request for each, since the client reports one refusal as the failure of a whole request.
        List<CompletableFuture<Boolean>> answers =
                filters.stream().map(link::subscribe).map(this::send).toList();
        List<MqttTopicFilter> refused = new ArrayList<>();
        for (int i = 0; i < filters.size(); i++) {
            if (!await(answers.get(i))) {
                refused.add(filters.get(i));
            }
        }
        return refused;
    }

    /** Returns whether the broker has dealt with all that was sent to it. To get an answer, it ends a subscription that there is not. */
    boolean roundTrip() throws InterruptedException {
        try {
            return await(send(link.unsubscribe("tagformula/none")
                            .onErrorComplete()
                            .toSingleDefault(true)))
                    && end() == null;
        } catch (ExecutionException e) {
            return false;
        }
    }

    CompletableFuture<?> publish(Outgoing message) {
        return link.publish(message);
    }

    /** The broker sends no will after an orderly end, so this takes its place. */
    void sayBeforeClosing(Supplier<Outgoing> message) {
        lastWords = message;
    }

    /** Returns why it has failed or ended, or null while it has not. */
    @Nullable
    Throwable end() {
        return end.getNow(null);
    }

    /**
     * The client cannot give up connecting, so this takes effect once that is over. Messages are heard to the last, as
     * the client acknowledges those that nobody listens to.
     */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It fails only if there is no connection to end.
    public void close() {
        CompletableFuture<?> said = lastWords == null || end.isDone()
                ? connected
                : publish(lastWords.get())
                        .orTimeout(LAST_WORDS_SECONDS, TimeUnit.SECONDS)
                        .handle((any, failure) -> true);
        said.thenCompose(any -> send(link.disconnect().toSingleDefault(true)))
                .whenComplete((any, failure) -> flows.dispose());
    }

    private CompletableFuture<Boolean> send(Single<Boolean> request) {
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        flows.add(request.subscribe(answer::complete, answer::completeExceptionally));
        return answer;
    }

    /** With a lasting session, the client would keep a request open for a reconnect that never comes. */
    private boolean await(CompletableFuture<Boolean> answer) throws InterruptedException, ExecutionException {
        try {
            CompletableFuture.anyOf(answer, end).get(ANSWER_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new ExecutionException("it did not answer within " + ANSWER_SECONDS + "s", null);
        }
        if (!answer.isDone()) {
            throw new ExecutionException(end.get());
        }
        return answer.get();
    }
}
