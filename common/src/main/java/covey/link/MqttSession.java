package covey.link;

import static java.util.Objects.requireNonNull;

import covey.message.Message;
import covey.message.MessageCodec;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One Paho connection, from its opening to its loss. It is never reused: Paho's own reconnection loses subscriptions. */
final class MqttSession implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttSession.class);

    private static final int MOST_UNSENT = 4096;

    private final NoDelaySockets sockets;
    private final AtomicInteger unsent = new AtomicInteger();
    private final Set<String> subscribed = new HashSet<>();
    private final MqttAsyncClient client;
    private final String prefix;

    /** Paho empties its fields as it closes, so a call that overlaps with that would throw. */
    private boolean closing;

    MqttSession(
            BrokerAddress broker,
            @Nullable SSLSocketFactory tls,
            String clientId,
            String prefix,
            BiConsumer<String, byte[]> receiver)
            throws MqttException {
        this.prefix = prefix;
        sockets = new NoDelaySockets(broker.secure() ? requireNonNull(tls) : null);
        // TLS is the socket's affair, so that Paho neither checks the host's name nor hides the socket.
        client = new MqttAsyncClient("tcp://" + broker.host() + ":" + broker.port(), clientId, new MemoryPersistence());
        client.setCallback(new MqttCallback() {
            @Override
            public void messageArrived(String topic, MqttMessage message) {
                receiver.accept(topic.substring(prefix.length()), message.getPayload());
            }

            @Override
            public void deliveryComplete(IMqttDeliveryToken token) {
                unsent.decrementAndGet();
            }

            @Override
            public void connectionLost(Throwable cause) {
                LOG.debug("connection lost", cause);
            }
        });
    }

    void connect(@Nullable Message will, Set<String> filters, int deadlineMillis) throws MqttException {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setSocketFactory(sockets);
        options.setMaxInflight(2 * MOST_UNSENT);
        options.setKeepAliveInterval(10);
        options.setConnectionTimeout(1);
        if (will != null) {
            options.setWill(prefix + will.topic(), MessageCodec.encode(will), 1, true);
        }
        client.connect(options).waitForCompletion(deadlineMillis);
        IMqttToken subscribing = subscribeTo(filters);
        if (subscribing != null) {
            subscribing.waitForCompletion(deadlineMillis);
        }
    }

    /** Whether anything took the connection, even if no more came of it. */
    boolean hasReached() {
        return sockets.hasReached();
    }

    boolean isOpen() {
        return client.isConnected();
    }

    /** Changes the subscriptions to exactly these, without waiting. */
    synchronized @Nullable IMqttToken subscribeTo(Set<String> filters) throws MqttException {
        requireNotClosing();
        String[] added = filters.stream()
                .filter(filter -> !subscribed.contains(filter))
                .map(prefix::concat)
                .toArray(String[]::new);
        String[] removed = subscribed.stream()
                .filter(filter -> !filters.contains(filter))
                .map(prefix::concat)
                .toArray(String[]::new);
        IMqttToken token = added.length == 0 ? null : client.subscribe(added, new int[added.length]);
        if (removed.length > 0) {
            client.unsubscribe(removed);
        }
        subscribed.clear();
        subscribed.addAll(filters);
        return token;
    }

    /** Drops the payload, and says so, if too much is waiting: what is sent late is worth nothing. */
    synchronized boolean publish(String topic, byte[] payload, boolean retained) throws MqttException {
        requireNotClosing();
        if (unsent.get() >= MOST_UNSENT && !retained) {
            return false;
        }
        client.publish(prefix + topic, payload, retained ? 1 : 0, retained);
        unsent.incrementAndGet();
        return true;
    }

    private void requireNotClosing() throws MqttException {
        if (closing) {
            throw new MqttException(MqttException.REASON_CODE_CLIENT_CLOSED);
        }
    }

    /** Lets what is waiting go out, for a moment. */
    void flush() {
        for (int waited = 0; waited < 200 && unsent.get() > 0 && isOpen(); waited++) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    /** Cuts the socket without a farewell, so that the broker publishes the will. */
    @Override
    public void close() {
        synchronized (this) {
            closing = true;
        }
        try {
            sockets.cut();
            // Paho notices on a thread of its own, and refuses to close until it has.
            for (int tries = 0; !tryClose() && tries < 200; tries++) {
                LockSupport.parkNanos(10_000_000);
            }
        } catch (IOException e) {
            LOG.debug("cannot close the socket", e);
        }
    }

    private boolean tryClose() {
        try {
            client.close(true);
            return true;
        } catch (MqttException e) {
            return false;
        }
    }
}
