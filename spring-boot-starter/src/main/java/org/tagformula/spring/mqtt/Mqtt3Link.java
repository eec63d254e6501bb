package org.tagformula.spring.mqtt;

import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscribe;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.Mqtt3Subscription;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A connection in MQTT 3.1.1, where only a replayed message is marked as retained. */
final class Mqtt3Link implements Link {
    private final Broker broker;
    private final Mqtt3AsyncClient client;
    private final Mqtt3BlockingClient.Mqtt3Publishes messages;

    Mqtt3Link(MqttClientBuilder builder, Broker broker) {
        this.broker = broker;
        this.client = builder.useMqttVersion3().buildAsync();
        this.messages = client.toBlocking().publishes(MqttGlobalPublishFilter.ALL, true);
    }

    @Override
    public CompletableFuture<?> connect() {
        String username = broker.properties.username();
        return client.connectWith()
                .simpleAuth(
                        username == null
                                ? null
                                : Mqtt3SimpleAuth.builder()
                                        .username(username)
                                        .password(broker.password())
                                        .build())
                .keepAlive((int) broker.keepAlive())
                .cleanSession(broker.properties.clientId() == null)
                .send();
    }

    @Override
    public CompletableFuture<Boolean> subscribe() {
        return client.subscribe(Mqtt3Subscribe.builder()
                        .addSubscriptions(broker.filters.stream()
                                .map(filter -> Mqtt3Subscription.builder()
                                        .topicFilter(filter)
                                        .qos(broker.qos)
                                        .build()))
                        .build())
                .thenApply(answer -> answer.getReturnCodes().stream().noneMatch(code -> code.isError()));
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
