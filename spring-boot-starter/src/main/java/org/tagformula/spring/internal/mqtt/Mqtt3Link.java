package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3RxClient;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3SubAckException;
import com.hivemq.client.mqtt.mqtt3.message.connect.connack.Mqtt3ConnAck;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import io.reactivex.Completable;
import io.reactivex.Flowable;
import io.reactivex.Single;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** MQTT 3.1.1, where only a replayed message is marked as retained. */
record Mqtt3Link(Mqtt3RxClient client, Broker broker) implements Link {
    @Override
    public Single<Boolean> connect(@Nullable Outgoing will) {
        var request = client.connectWith().keepAlive((int) broker.keepAlive()).cleanSession(!broker.keepsSession());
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
        return request.applyConnect().map(Mqtt3ConnAck::isSessionPresent);
    }

    @Override
    public Single<Boolean> subscribe(MqttTopicFilter filter) {
        return client.subscribeWith()
                .topicFilter(filter)
                .qos(broker.qos)
                .applySubscribe()
                .ignoreElement()
                .toSingleDefault(true)
                .onErrorResumeNext(e -> e instanceof Mqtt3SubAckException ? Single.just(false) : Single.error(e));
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

    private static Mqtt3Publish packetOf(Outgoing message) {
        return Mqtt3Publish.builder()
                .topic(message.topic())
                .payload(message.payload())
                .qos(message.qos())
                .retain(message.retained())
                .build();
    }

    @Override
    public Completable unsubscribe(String filter) {
        return client.unsubscribeWith().topicFilter(filter).applyUnsubscribe();
    }

    @Override
    public Completable disconnect() {
        return client.disconnect();
    }
}
