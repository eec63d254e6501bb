package org.tagformula.spring.mqtt;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscribe;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscription;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A connection in MQTT 5, where a live message also shows whether its publisher had it retained. */
final class Mqtt5Link implements Link {
    private static final Duration SESSION_EXPIRY = Duration.ofDays(7);

    private final Broker broker;
    private final Mqtt5AsyncClient client;
    private final Mqtt5BlockingClient.Mqtt5Publishes messages;

    Mqtt5Link(MqttClientBuilder builder, Broker broker) {
        this.broker = broker;
        this.client = builder.useMqttVersion5().buildAsync();
        this.messages = client.toBlocking().publishes(MqttGlobalPublishFilter.ALL, true);
    }

    @Override
    public CompletableFuture<?> connect() {
        String username = broker.properties.username();
        boolean lasting = broker.properties.clientId() != null;
        return client.connectWith()
                .simpleAuth(
                        username == null
                                ? null
                                : Mqtt5SimpleAuth.builder()
                                        .username(username)
                                        .password(broker.password())
                                        .build())
                .keepAlive((int) broker.keepAlive())
                .cleanStart(!lasting)
                .sessionExpiryInterval(lasting ? SESSION_EXPIRY.toSeconds() : 0)
                .send();
    }

    @Override
    public CompletableFuture<Boolean> subscribe() {
        boolean replay = broker.properties.retained();
        return client.subscribe(Mqtt5Subscribe.builder()
                        .addSubscriptions(broker.filters.stream()
                                .map(filter -> Mqtt5Subscription.builder()
                                        .topicFilter(filter)
                                        .qos(broker.qos)
                                        .retainAsPublished(replay)
                                        .retainHandling(
                                                replay ? Mqtt5RetainHandling.SEND : Mqtt5RetainHandling.DO_NOT_SEND)
                                        .build()))
                        .build())
                .thenApply(answer -> answer.getReasonCodes().stream().noneMatch(code -> code.isError()));
    }

    @Override
    public Optional<Message> receive(long millis) throws InterruptedException {
        return messages.receive(millis, TimeUnit.MILLISECONDS)
                .map(it ->
                        new Message(it.getTopic().toString(), it.getPayloadAsBytes(), it.isRetain(), it::acknowledge));
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It fails only if there is no connection to end.
    public void close() {
        client.disconnect();
        messages.close();
    }
}
