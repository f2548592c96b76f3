package covey.ros;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import covey.input.BadInputException;
import covey.link.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A DDS participant that keeps ROS 2's conventions. Every handler runs on its one thread. */
public final class RosNode implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RosNode.class);
    private static final long WAIT_NANOS = 200_000_000;

    private static final long REVIEW_NANOS = 1_000_000_000;
    /** Room for one message from each publisher of a large fleet. */
    private static final int LATCHED_DEPTH = 100;

    private static final AtomicInteger OWN_DOMAINS = new AtomicInteger();

    /** Where Cyclone keeps these, in a {@code dds_sample_info_t} and in a {@code dds_builtintopic_endpoint_t}. */
    private static final int INSTANCE_STATE = 8;

    private static final int VALID_DATA = 12;
    private static final int INSTANCE = 24;
    private static final int PUBLISHER = 32;
    private static final int TOPIC_NAME = 40;
    private static final int TYPE_NAME = 48;
    private static final int ALIVE = 16;

    /** Someone's publisher or subscriber, by ROS's names. */
    record Endpoint(boolean publishes, String topic, String type) {}

    private final Ddsc dds = Ddsc.load();
    private final int domain;
    private final DdsNetwork network;

    /** A process has one configuration for each of its own domain numbers, which need not be the one on the wire. */
    private final int ownDomain = OWN_DOMAINS.getAndIncrement();

    /** Each opens one of this node's publishers or subscribers, on the participant of the moment. */
    private final List<Runnable> openers = new ArrayList<>();

    /** Those that there were when it joined; null while it has no participant. */
    private @Nullable Set<InetAddress> joined;

    private @Nullable DiscoveryRelay relay;
    private int domainEntity;
    private int participant;
    private int waitset;

    private final Map<Long, BiConsumer<Pointer, Pointer>> handlers = new ConcurrentHashMap<>();
    private final Map<Long, Endpoint> endpoints = new ConcurrentHashMap<>();
    private final Map<RosType, Memory> descriptors = new HashMap<>();
    private final Thread thread;
    private volatile boolean closed;
    private volatile @Nullable String failure;

    /** A node that reaches other computers. */
    public RosNode(int domain) {
        this(domain, DdsNetwork.LAN);
    }

    RosNode(int domain, DdsNetwork network) {
        this.domain = domain;
        this.network = network;
        review();
        thread = Daemons.start("covey-dds", this::receive);
    }

    /** Joins anew if the addresses have changed. A failure leaves the node without peers, and the next review tries again. */
    private synchronized void review() {
        Set<InetAddress> wanted = network.addresses();
        if (!wanted.equals(joined)) {
            leave();
            try {
                join();
                joined = wanted;
                failure = null;
            } catch (BadInputException | IOException e) {
                failure = e.getMessage();
            }
        }
    }

    private void join() throws IOException {
        relay = network == DdsNetwork.LOOPBACK ? new DiscoveryRelay(domain) : null;
        for (String configuration : network.configurations(domain)) {
            domainEntity = dds.dds_create_domain(ownDomain, configuration);
            if (domainEntity > 0) {
                break;
            }
        }
        checked(domainEntity, "use this network");
        participant = checked(dds.dds_create_participant(ownDomain, null, null), "join domain " + domain);
        if (relay != null) {
            byte[] guid = new byte[16];
            checked(dds.dds_get_guid(participant, guid), "name its participant");
            relay.start(guid);
        }
        waitset = dds.dds_create_waitset(participant);
        for (int kind : new int[] {Ddsc.PUBLICATIONS, Ddsc.SUBSCRIPTIONS}) {
            attach(
                    dds.dds_create_reader(participant, kind, null, null),
                    (sample, info) -> discover(kind == Ddsc.PUBLICATIONS, sample, info));
        }
        openers.forEach(Runnable::run);
    }

    private synchronized void leave() {
        if (domainEntity > 0) {
            dds.dds_delete(domainEntity);
        }
        if (relay != null) {
            relay.close();
        }
        domainEntity = 0;
        joined = null;
        handlers.clear();
        endpoints.clear();
    }

    private synchronized void open(Runnable opener) {
        if (joined != null) {
            opener.run();
        }
        openers.add(opener);
    }

    private int checked(int result, String action) {
        if (result < 0) {
            throw new BadInputException(
                    "DDS cannot " + action + ": " + dds.dds_strretcode(result) + ". Check CYCLONEDDS_URI");
        }
        return result;
    }

    private void discover(boolean publishes, Pointer sample, Pointer info) {
        if (info.getInt(INSTANCE_STATE) != ALIVE) {
            endpoints.remove(info.getLong(INSTANCE));
        } else if (info.getByte(VALID_DATA) != 0) {
            Endpoint endpoint = new Endpoint(
                    publishes,
                    sample.getPointer(TOPIC_NAME).getString(0).replaceFirst("^rt/", "/"),
                    RosType.nameOf(sample.getPointer(TYPE_NAME).getString(0)));
            endpoints.put(info.getLong(INSTANCE), endpoint);
        }
    }

    Stream<Endpoint> endpoints(boolean publishing) {
        return endpoints.values().stream().filter(endpoint -> endpoint.publishes == publishing);
    }

    /** The type of each publisher of a topic, or of each subscriber. */
    List<String> types(String topic, boolean publishing) {
        return endpoints(publishing)
                .filter(endpoint -> endpoint.topic.equals(topic))
                .map(Endpoint::type)
                .toList();
    }

    /** Points to a like topic in another namespace, since a wrong namespace is the usual cause. */
    String hint(String topic, boolean publishing) {
        if (failure != null) {
            return " (" + failure + ")";
        }
        String last = topic.substring(topic.lastIndexOf('/'));
        return endpoints(publishing)
                .map(Endpoint::topic)
                .filter(other -> other.endsWith(last) && !other.equals(topic))
                .sorted()
                .findFirst()
                .map(other -> " (there is " + other + ")")
                .orElse("");
    }

    /** Best effort, which matches a driver whether it publishes reliably or as sensor data. */
    public Subscription subscribe(String topic, RosType type, Consumer<RosMessage> handler) {
        Subscription subscription = new Subscription(this, topic, type);
        open(() -> {
            int reader = endpoint(
                    topic,
                    type,
                    Ddsc.BEST_EFFORT,
                    type.equals(RosType.IMAGE) ? 1 : 5,
                    Ddsc.VOLATILE,
                    (entity, qos) -> dds.dds_create_reader(participant, entity, qos, null));
            attach(reader, (sample, info) -> {
                if (info.getByte(VALID_DATA) != 0) {
                    subscription.deliver(new DdsSample(type, sample), info.getLong(PUBLISHER), handler);
                }
            });
        });
        return subscription;
    }

    /** For a topic whose publishers speak once, and keep that message for those who come later. */
    void subscribeToLatched(String topic, RosType type, Consumer<RosMessage> handler) {
        open(() -> attach(
                endpoint(
                        topic,
                        type,
                        Ddsc.RELIABLE,
                        LATCHED_DEPTH,
                        Ddsc.TRANSIENT_LOCAL,
                        (entity, qos) -> dds.dds_create_reader(participant, entity, qos, null)),
                (sample, info) -> {
                    if (info.getByte(VALID_DATA) != 0) {
                        handler.accept(new DdsSample(type, sample));
                    }
                }));
    }

    /** Reliable, which the TurtleBot3's and RViz's subscribers demand. Only the newest sample is ever sent again. */
    Publisher advertise(String topic, RosType type) {
        Publisher publisher = new Publisher();
        open(() -> publisher.writer = endpoint(
                topic,
                type,
                Ddsc.RELIABLE,
                1,
                Ddsc.VOLATILE,
                (entity, qos) -> dds.dds_create_writer(participant, entity, qos, null)));
        return publisher;
    }

    private int endpoint(
            String topic,
            RosType type,
            int reliability,
            int depth,
            int durability,
            BiFunction<Integer, Pointer, Integer> create) {
        Memory descriptor = descriptors.computeIfAbsent(type, RosType::descriptor);
        Pointer qos = dds.dds_create_qos();
        try {
            dds.dds_qset_reliability(qos, reliability, 0);
            dds.dds_qset_history(qos, Ddsc.KEEP_LAST, depth);
            dds.dds_qset_durability(qos, durability);
            return checked(
                    create.apply(
                            checked(
                                    dds.dds_create_topic(participant, descriptor, "rt" + topic, null, null),
                                    "name " + topic),
                            qos),
                    "open " + topic);
        } finally {
            dds.dds_delete_qos(qos);
        }
    }

    private void attach(int reader, BiConsumer<Pointer, Pointer> handler) {
        handlers.put((long) reader, handler);
        checked(
                dds.dds_waitset_attach(waitset, dds.dds_create_readcondition(reader, Ddsc.ANY_STATE), reader),
                "wait for samples");
    }

    private void receive() {
        long[] ready = new long[32];
        Memory samples = new Memory(8);
        Memory info = new Memory(128);
        long reviewedNanos = System.nanoTime();
        while (!closed) {
            if (System.nanoTime() - reviewedNanos > REVIEW_NANOS) {
                review();
                reviewedNanos = System.nanoTime();
            }
            if (failure != null) {
                LockSupport.parkNanos(WAIT_NANOS);
                continue;
            }
            int count = Math.min(ready.length, dds.dds_waitset_wait(waitset, ready, ready.length, WAIT_NANOS));
            // One sample of each in turn, so that no topic can starve another.
            for (int index = 0; index < count; index++) {
                samples.clear();
                if (dds.dds_take((int) ready[index], samples, info, 1, 1) == 1) {
                    try {
                        Objects.requireNonNull(handlers.get(ready[index])).accept(samples.getPointer(0), info);
                    } catch (RuntimeException e) {
                        LOG.warn("a ROS message could not be read", e);
                    } finally {
                        dds.dds_return_loan((int) ready[index], samples, 1);
                    }
                }
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        leave();
    }

    final class Publisher {
        /** Cyclone refuses the handle of a participant that has gone. */
        private volatile int writer;

        void publish(DdsSample message) {
            dds.dds_write(writer, message.data());
        }

        boolean isHeard() {
            return dds.dds_get_matched_subscriptions(writer, new LongByReference(), 1) > 0;
        }
    }
}
