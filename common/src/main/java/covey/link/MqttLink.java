package covey.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import covey.message.Message;
import covey.message.Wire;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection that keeps itself up. No call waits on the network, and what is sent while it is down is dropped.
 * A quiet link is tested end to end with an echo, since pings can go on after messages have ceased.
 */
public final class MqttLink implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MqttLink.class);
    private static final long PAUSE_NANOS = 200_000_000;
    private static final int QUIET_PAUSES_BEFORE_ECHO = 2;
    private static final int QUIET_PAUSES_BEFORE_RECONNECTING = 10;

    private final BrokerAddress broker;
    private final String prefix;
    private final String echoTopic;
    private final @Nullable Message will;
    private final Consumer<Message> inbox;
    private final Thread keeper = new Thread(this::keepUp, "covey-link");
    private final AtomicInteger quietPauses = new AtomicInteger();
    private volatile Set<String> filters = Set.of();
    private volatile @Nullable Session session;
    private volatile boolean closed;

    /** The speaker is the topic under which this end publishes: {@code station} or {@code robot/<id>}. */
    public MqttLink(
            BrokerAddress broker, String fleet, String speaker, @Nullable Message will, Consumer<Message> inbox) {
        this.broker = broker;
        this.prefix = "covey/" + fleet + "/";
        this.echoTopic = speaker + "/echo";
        this.will = will;
        this.inbox = inbox;
        keeper.setDaemon(true);
    }

    public void open() {
        keeper.start();
    }

    public boolean isUp() {
        return session != null;
    }

    public synchronized void subscribeTo(Set<String> wanted) {
        if (wanted.equals(filters)) {
            return;
        }
        filters = wanted;
        resubscribe();
    }

    private synchronized void resubscribe() {
        Session current = session;
        try {
            if (current != null) {
                current.subscribeTo(withEcho());
            }
        } catch (MqttException e) {
            LOG.debug("the next connection will subscribe", e);
        }
    }

    public void publish(Message message) {
        Session current = session;
        try {
            if (current != null && !current.publish(message.topic(), Wire.encode(message), message.retained())) {
                LOG.debug("backlog: dropped {}", message.topic());
            }
        } catch (MqttException e) {
            LOG.debug("link down: dropped {}", message.topic(), e);
        }
    }

    private Set<String> withEcho() {
        Set<String> all = new TreeSet<>(filters);
        all.add(echoTopic);
        return all;
    }

    private void keepUp() {
        boolean reported = false;
        while (!closed) {
            // A fresh client id, so that two boards with one identity do not evict each other unseen.
            try (Session attempt =
                    new Session(broker, "covey-" + UUID.randomUUID().toString().substring(19), prefix, this::receive)) {
                attempt.connect(will, withEcho());
                if (reported) {
                    LOG.warn("connected to the broker at {}", broker);
                }
                reported = false;
                watch(attempt);
            } catch (MqttException e) {
                LOG.debug("no connection", e);
            }
            if (!reported && !closed) {
                LOG.warn("no connection to the broker at {}; trying again", broker);
            }
            reported = true;
            LockSupport.parkNanos(closed ? 0 : PAUSE_NANOS);
        }
    }

    private void watch(Session connected) throws MqttException {
        session = connected;
        try {
            resubscribe();
            quietPauses.set(0);
            inbox.accept(new Message.Connected(echoTopic));
            while (!closed && connected.isOpen() && quietPauses.incrementAndGet() <= QUIET_PAUSES_BEFORE_RECONNECTING) {
                if (quietPauses.get() > QUIET_PAUSES_BEFORE_ECHO) {
                    connected.publish(echoTopic, ("{\"v\":" + Wire.VERSION + "}").getBytes(UTF_8), false);
                }
                LockSupport.parkNanos(PAUSE_NANOS);
            }
            connected.flush();
        } finally {
            session = null;
        }
    }

    private void receive(String topic, byte[] payload) {
        quietPauses.set(0);
        // An empty payload only clears a retained message.
        if (!topic.equals(echoTopic) && payload.length > 0) {
            inbox.accept(Wire.decode(topic, payload));
        }
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(keeper);
        try {
            keeper.join(3000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
