package org.tagformula.spring.internal.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import io.reactivex.Completable;
import io.reactivex.Flowable;
import io.reactivex.Single;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The steps of the protocol, for each version of which the client has an unrelated API. */
interface Link {
    /** Gives whether the broker still has this client's session. */
    Single<Boolean> connect(@Nullable Outgoing will);

    /** Gives whether the broker grants the filter. */
    Single<Boolean> subscribe(MqttTopicFilter filter);

    Flowable<Message> messages();

    CompletableFuture<?> publish(Outgoing message);

    Completable unsubscribe(String filter);

    Completable disconnect();
}
