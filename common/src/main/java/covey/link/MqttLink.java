package covey.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import covey.message.Message;
import covey.message.MessageCodec;
import java.util.List;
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

    private static final int LEAST_DEADLINE_MILLIS = 2000;
    private static final int MOST_DEADLINE_MILLIS = 16_000;

    private final BrokerLocator locator;
    private final RateLimit rateLimit;
    private final String prefix;
    private final String echoTopic;
    private final @Nullable Message will;
    private final Consumer<Message> inbox;
    private final boolean standby;
    private final Thread reconnector = new Thread(this::reconnectLoop, "covey-link");
    private final AtomicInteger quietPauses = new AtomicInteger();
    private volatile Set<String> filters = Set.of();
    private volatile @Nullable MqttSession session;
    private volatile @Nullable MqttSession outworn;
    private volatile boolean closed;

    /** The speaker is the topic under which this end publishes: {@code station} or {@code robot/<id>}. */
    public MqttLink(
            BrokerLocator locator, String fleet, String speaker, @Nullable Message will, Consumer<Message> inbox) {
        this(locator, fleet, speaker, will, inbox, false);
    }

    /** A link beside another, which tests the way and reports its loss for both. It sends no echoes. */
    static MqttLink standby(BrokerLocator locator, String fleet, String speaker, Consumer<Message> inbox) {
        return new MqttLink(locator, fleet, speaker, null, inbox, true);
    }

    private MqttLink(
            BrokerLocator locator,
            String fleet,
            String speaker,
            @Nullable Message will,
            Consumer<Message> inbox,
            boolean standby) {
        this.standby = standby;
        this.locator = locator;
        rateLimit = new RateLimit(RateLimit.MESSAGES_A_ROBOT * (speaker.equals("station") ? 10 : 1), System.nanoTime());
        this.prefix = "covey/" + fleet + "/";
        this.echoTopic = speaker + "/echo";
        this.will = will;
        this.inbox = inbox;
        reconnector.setDaemon(true);
    }

    public void open() {
        reconnector.start();
    }

    /** Tells of what ends the thread that keeps the link up, such as a lack of memory. */
    void onDeath(Consumer<Throwable> listener) {
        reconnector.setUncaughtExceptionHandler((thread, cause) -> listener.accept(cause));
    }

    /** Drops the present connection for a new one. */
    void renew() {
        outworn = session;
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
        MqttSession current = session;
        try {
            if (current != null) {
                current.subscribeTo(withEcho());
            }
        } catch (MqttException e) {
            LOG.debug("the next connection will subscribe", e);
        }
    }

    public void publish(Message message) {
        MqttSession current = session;
        try {
            if (current != null
                    && !current.publish(message.topic(), MessageCodec.encode(message), message.retained())) {
                LOG.debug("backlog: dropped {}", message.topic());
            }
        } catch (MqttException e) {
            LOG.debug("link down: dropped {}", message.topic(), e);
        }
    }

    private Set<String> withEcho() {
        Set<String> all = new TreeSet<>(filters);
        if (!standby) {
            all.add(echoTopic);
        }
        return all;
    }

    private void reconnectLoop() {
        boolean reported = false;
        int deadlineMillis = LEAST_DEADLINE_MILLIS;
        for (int turn = 0; !closed; LockSupport.parkNanos(closed ? 0 : PAUSE_NANOS)) {
            List<BrokerAddress> candidates = locator.candidates().get();
            if (candidates.isEmpty()) {
                continue;
            }
            BrokerAddress broker = candidates.get(Math.floorMod(turn, candidates.size()));
            String cause = "it was lost";
            // A fresh client id, so that two boards with one identity do not evict each other unseen.
            try (MqttSession attempt = new MqttSession(
                    broker,
                    locator.tls(),
                    "covey-" + UUID.randomUUID().toString().substring(19),
                    prefix,
                    this::receive)) {
                int allowedMillis = deadlineMillis;
                try {
                    attempt.connect(will, withEcho(), allowedMillis);
                } finally {
                    // A cold board may need longer for its first handshake than a dead link deserves.
                    deadlineMillis = attempt.hasReached() && !attempt.isOpen()
                            ? Math.min(MOST_DEADLINE_MILLIS, 2 * allowedMillis)
                            : LEAST_DEADLINE_MILLIS;
                }
                if (reported && !standby) {
                    LOG.warn("connected to the broker at {}", broker);
                }
                reported = false;
                watch(attempt);
            } catch (MqttException e) {
                cause = String.valueOf(requireNonNullElse(e.getCause(), e).getMessage());
                turn++;
            }
            if (!reported && !closed && !standby) {
                LOG.warn("no connection to the broker at {} ({}); trying again", broker, cause);
            }
            reported = true;
        }
    }

    private void watch(MqttSession connected) throws MqttException {
        session = connected;
        try {
            resubscribe();
            quietPauses.set(0);
            inbox.accept(new Message.Connected(echoTopic));
            while (!closed
                    && connected.isOpen()
                    && !connected.equals(outworn)
                    && (standby || quietPauses.incrementAndGet() <= QUIET_PAUSES_BEFORE_RECONNECTING)) {
                if (quietPauses.get() > QUIET_PAUSES_BEFORE_ECHO) {
                    connected.publish(echoTopic, ("{\"v\":" + MessageCodec.VERSION + "}").getBytes(UTF_8), false);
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
        if (topic.equals(echoTopic) || payload.length == 0) {
            return;
        }
        // No flood may keep a stop out.
        switch (topic.startsWith("station/")
                ? RateLimit.Verdict.TAKE
                : rateLimit.judge(payload.length, System.nanoTime())) {
            case TAKE -> inbox.accept(MessageCodec.decode(topic, payload));
            case DROP_AND_REPORT -> inbox.accept(new Message.Unreadable(topic, rateLimit.excess()));
            case DROP -> {}
        }
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(reconnector);
        try {
            reconnector.join(3000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
