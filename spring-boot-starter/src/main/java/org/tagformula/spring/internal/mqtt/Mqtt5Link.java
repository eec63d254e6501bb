package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt5.Mqtt5RxClient;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAck;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import io.reactivex.Completable;
import io.reactivex.Flowable;
import io.reactivex.Single;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** MQTT 5, where a live message also shows whether its publisher had it retained. */
record Mqtt5Link(Mqtt5RxClient client, Broker broker) implements Link {
    private static final Duration SESSION_EXPIRY = Duration.ofDays(7);

    @Override
    public Single<Boolean> connect(@Nullable Outgoing will) {
        // No receive maximum: Mosquitto 2.0.11 exceeds one, and the client then ends every connection.
        var request = client.connectWith()
                .keepAlive((int) broker.keepAlive())
                .cleanStart(!broker.keepsSession())
                .sessionExpiryInterval(broker.keepsSession() ? SESSION_EXPIRY.toSeconds() : 0);
        String username = broker.properties.username();
        if (username != null) {
            request = request.simpleAuth()
                    .username(username)
                    .password(broker.password())
                    .applySimpleAuth();
        }
        if (will != null) {
            request = request.willPublish(packetOf(will));
        }
        return request.applyConnect().map(Mqtt5ConnAck::isSessionPresent);
    }

    @Override
    public Single<Boolean> subscribe(MqttTopicFilter filter) {
        boolean replay = broker.properties.retained();
        return client.subscribeWith()
                .topicFilter(filter)
                .qos(broker.qos)
                .retainAsPublished(replay)
                .retainHandling(replay ? Mqtt5RetainHandling.SEND : Mqtt5RetainHandling.DO_NOT_SEND)
                .applySubscribe()
                .ignoreElement()
                .toSingleDefault(true)
                .onErrorResumeNext(e -> e instanceof Mqtt5SubAckException ? Single.just(false) : Single.error(e));
    }

    @Override
    public Flowable<Message> messages() {
        return client.publishes(MqttGlobalPublishFilter.ALL, true)
                .map(it -> new Message(
                        it.getTopic().toString(),
                        it.getPayloadAsBytes(),
                        it.getQos(),
                        it.isRetain(),
                        Packet.of(it, it.getQos()),
                        it::acknowledge));
    }

    @Override
    public CompletableFuture<?> publish(Outgoing message) {
        return client.toAsync().publish(packetOf(message));
    }

    private static Mqtt5Publish packetOf(Outgoing message) {
        return Mqtt5Publish.builder()
                .topic(message.topic())
                .payload(message.payload())
                .qos(message.qos())
                .retain(message.retained())
                .build();
    }

    @Override
    public Completable unsubscribe(String filter) {
        return client.unsubscribeWith().topicFilter(filter).applyUnsubscribe().ignoreElement();
    }

    @Override
    public Completable disconnect() {
        return client.disconnect();
    }
}
