package covey.bench;

import static java.util.Objects.requireNonNullElse;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.link.PlainSockets;
import covey.message.Actor;
import covey.message.Message;
import covey.message.Reply;
import covey.message.Request;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.storage.SafeFiles;
import covey.testing.ObservedNetwork;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.testing.TestFleets;
import covey.trial.TrialSink;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Real time over Mosquitto, all in one process. Arguments: any of trip, stop, points, crowd and step. */
public final class MqttBench {
    private static final String PAIR =
            "task: formation\nrate_hz: 100\nrobots: [{id: a, start: [0, 0]}, {id: b, start: [1, 0]}]\n";

    private MqttBench() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Files.createTempDirectory("covey-bench");
        try (Processes processes = new Processes(folder)) {
            int port = Processes.freePort();
            processes.mosquitto(port);
            Broker broker = Broker.external("127.0.0.1:" + port, null);
            for (String part : arguments.length == 0 ? new String[] {"trip", "stop", "points", "crowd"} : arguments) {
                switch (part) {
                    case "trip" -> {
                        trip(broker, "gossip", PAIR);
                        trip(
                                broker,
                                "fusion",
                                PAIR
                                        + "model: romi\nestimator: fusion\nsensing: {field_of_view_deg: 360, rate_hz: 100}");
                    }
                    case "stop" -> StopLatency.measure(broker, processes, folder);
                    case "points" ->
                        crowd(
                                broker,
                                "points, gossip",
                                RandomFleet.parse(TestFleets.marching(200, 5)
                                        .text()
                                        .replace("model: romi\nestimator: fusion", "links: {within: 1.2}")));
                    case "step" -> step(broker);
                    default -> {
                        // Among 800 busy threads, Java's compiler would get no time to warm up.
                        crowd(broker, "romi, fusion", TestFleets.marching(60, 5));
                        crowd(broker, "romi, fusion", TestFleets.marching(200, 5));
                    }
                }
            }
        }
        SafeFiles.delete(folder);
    }

    static Network network(Broker broker, Fleet fleet, BiFunction<String, Actor, Actor> tap) {
        return new ObservedNetwork(new MqttNetwork(broker, fleet.name(), 0, 0), tap);
    }

    static Simulation simulation(Fleet fleet, Network network) {
        return new Simulation(fleet, network, 0, System.currentTimeMillis(), TrialSink.NONE);
    }

    static double quantile(Collection<Long> nanos, double share) {
        return nanos.stream().sorted().toList().get((int) (share * (nanos.size() - 1))) / 1e6;
    }

    /** From the start of the step that asks to the end of the one that applies the reply, while a bare pair plays ping-pong at the same rate. */
    private static void trip(Broker broker, String name, String text) throws Exception {
        Queue<Long> trips = new ConcurrentLinkedQueue<>();
        Queue<Long> bare = new ConcurrentLinkedQueue<>();
        MqttAsyncClient ping = bareClient(broker, "ping");
        MqttAsyncClient pong = bareClient(broker, "pong");
        pong.subscribe("ping", 0, (topic, message) -> pong.publish("pong", message.getPayload(), 0, false))
                .waitForCompletion();
        ping.subscribe(
                        "pong",
                        0,
                        (topic, message) -> bare.add(System.nanoTime()
                                - ByteBuffer.wrap(message.getPayload()).getLong()))
                .waitForCompletion();
        Fleet fleet = RandomFleet.parse(text);
        try (Network network = network(broker, fleet, (id, robot) -> {
            Map<Long, Long> asked = new HashMap<>();
            return (now, inbox) -> {
                long began = System.nanoTime();
                Actor.Output output = robot.step(now, inbox);
                long ended = System.nanoTime();
                for (Message message : inbox) {
                    if (message instanceof Reply reply && asked.containsKey(reply.seq())) {
                        trips.add(ended - asked.remove(reply.seq()));
                    }
                }
                for (Message message : output.outbox()) {
                    if (message instanceof Request request) {
                        asked.put(request.seq(), began);
                    }
                }
                return output;
            };
        })) {
            simulation(fleet, network);
            Random random = new Random(0);
            for (int count = 0; count < 12_000; count++) {
                if (count == 9000) {
                    trips.clear();
                    bare.clear();
                }
                ping.publish(
                        "ping",
                        ByteBuffer.allocate(300).putLong(System.nanoTime()).array(),
                        0,
                        false);
                LockSupport.parkNanos((long) (5e6 * random.nextExponential()));
            }
        }
        System.out.printf(
                "%s: median round trip %.3f ms, bare Paho %.3f ms: %.2f times%n",
                name, quantile(trips, 0.5), quantile(bare, 0.5), quantile(trips, 0.5) / quantile(bare, 0.5));
        for (MqttAsyncClient client : List.of(ping, pong)) {
            client.disconnect().waitForCompletion();
            client.close();
        }
    }

    private static MqttAsyncClient bareClient(Broker broker, String id) throws MqttException {
        MqttAsyncClient client = new MqttAsyncClient(broker.address().toString(), id, new MemoryPersistence());
        MqttConnectOptions options = new MqttConnectOptions();
        options.setSocketFactory(PlainSockets.prompt());
        options.setMaxInflight(1000);
        client.connect(options).waitForCompletion();
        return client;
    }

    /** Of the requests sent in 30 s, after 30 s of warming up, those whose reply was applied within a second. */
    private static void crowd(Broker broker, String name, Fleet fleet) {
        LongAdder asked = new LongAdder();
        LongAdder completed = new LongAdder();
        try (Network network = network(broker, fleet, (id, robot) -> {
            Map<Long, Double> open = new HashMap<>();
            return (now, inbox) -> {
                Actor.Output output = robot.step(now, inbox);
                for (Message message : inbox) {
                    if (message instanceof Reply reply
                            && now < requireNonNullElse(open.remove(reply.seq()), -9.0) + 1) {
                        completed.increment();
                    }
                }
                for (Message message : output.outbox()) {
                    if (message instanceof Request request && now > 30 && now < 60) {
                        open.put(request.seq(), now);
                        asked.increment();
                    }
                }
                return output;
            };
        })) {
            Simulation simulation = simulation(fleet, network);
            simulation.run(RunLength.ofSeconds(30), () -> false);
            Vector from = centre(simulation);
            Outcome outcome = simulation.run(RunLength.ofSeconds(62), () -> false);
            System.out.printf(
                    "located after %s s; %.2f m/s; %s%n",
                    outcome.locatedSeconds(),
                    centre(simulation).distanceTo(from) / 32,
                    outcome.verdict().word());
        }
        System.out.printf(
                "%d robots at 5 Hz, %s: %d of %d exchanges complete, %.2f%%%n",
                fleet.robots().size(), name, completed.sum(), asked.sum(), 100.0 * completed.sum() / asked.sum());
    }

    private static Vector centre(Simulation simulation) {
        return Vector.mean(simulation.snapshots().stream()
                .map(robot -> robot.truth().position())
                .toList());
    }

    /** Whole steps of six marching robots, with their simulated sensors, after 30 s of warming up. */
    private static void step(Broker broker) {
        Fleet fleet = TestFleets.marching(6, 10);
        Queue<Long> steps = new ConcurrentLinkedQueue<>();
        try (Network network = network(broker, fleet, (id, robot) -> (now, inbox) -> {
            long began = System.nanoTime();
            Actor.Output output = robot.step(now, inbox);
            if (now > 30) {
                steps.add(System.nanoTime() - began);
            }
            return output;
        })) {
            simulation(fleet, network).run(RunLength.ofSeconds(60), () -> false);
        }
        System.out.printf(
                "a step: median %.3f ms, p99 %.3f, worst %.3f%n",
                quantile(steps, 0.5), quantile(steps, 0.99), quantile(steps, 1));
    }
}
