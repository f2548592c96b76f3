package covey.bench;

import static covey.bench.MqttBench.quantile;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.message.Actor;
import covey.message.Json;
import covey.message.Message;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.simulation.Network;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.station.Station;
import covey.station.StationHandle;
import covey.testing.Processes;
import covey.testing.TestFleets;
import covey.web.StationServer;
import covey.web.StationService;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;

/**
 * From before an emergency stop's HTTP request until the end of the step in which each robot halts its wheels. Meanwhile
 * another program fills a core, goals arrive at 20 Hz, and previews are asked for as fast as the page can.
 */
final class StopLatency {
    private static final int ROBOTS = 50;
    private static final int ROUNDS = 200;
    private static final int WARMING_ROUNDS = 10;
    private static final ConditionFactory PATIENTLY =
            await().atMost(Duration.ofSeconds(60)).dontCatchUncaughtExceptions();
    private static final String PREVIEW =
            "{\"shape\": \"grid\", \"spacing\": 0.8, \"facing\": \"travel\", \"waypoints\": %s}"
                    .formatted(Json.write(IntStream.range(1, 11)
                            .mapToObj(index -> Vector.of(index, index % 2))
                            .toList()));

    private final Map<String, Long> halted = new ConcurrentHashMap<>();
    private final AtomicInteger goalsSent = new AtomicInteger();
    private final AtomicInteger goalsTaken = new AtomicInteger();
    private final AtomicInteger previews = new AtomicInteger();
    private final HttpClient stopClient = client();
    private final HttpClient loadClient = client();
    private String address = "";

    private StopLatency() {}

    private static HttpClient client() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    }

    static void measure(Broker broker, Processes processes, Path folder) throws Exception {
        new StopLatency().run(broker, processes, folder);
    }

    private void run(Broker broker, Processes processes, Path folder) throws Exception {
        // A simulated stall would only add its own length.
        Fleet fleet = TestFleets.grid(ROBOTS, 10, 100, "world: {radio: {stalls_per_min: 0}}\n");
        try (Network network = MqttBench.network(broker, fleet, this::watched)) {
            Simulation simulation = MqttBench.simulation(fleet, network);
            simulation.run(RunLength.ofSeconds(30), () -> false);
            try (StationServer server = new StationServer(
                    StationService.of(fleet, simulation.handle()),
                    folder,
                    new StationServer.Listener("127.0.0.1", 0, null, null))) {
                address = server.address();
                Process hog = processes.start("hog", "sh", "-c", "while :; do :; done");
                ScheduledExecutorService load = load(fleet);
                try {
                    stopAgainAndAgain(simulation.handle());
                } finally {
                    load.shutdownNow();
                    Processes.kill(hog);
                }
            }
        }
    }

    private Actor watched(String id, Actor robot) {
        return (now, inbox) -> {
            Actor.Output output = robot.step(now, inbox);
            for (Message message : output.outbox()) {
                if (message instanceof Telemetry report && report.state() == RobotState.EMERGENCY_STOP) {
                    halted.putIfAbsent(id, System.nanoTime());
                }
            }
            return output;
        };
    }

    private HttpRequest post(String route, String body) {
        return HttpRequest.newBuilder(URI.create(address + "/api/" + route))
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The counts that are printed show whether the load kept up.
    private ScheduledExecutorService load(Fleet fleet) {
        ScheduledExecutorService timer = Executors.newScheduledThreadPool(2);
        timer.scheduleAtFixedRate(
                () -> {
                    var robot = fleet.robots().get(goalsSent.getAndIncrement() % ROBOTS);
                    loadClient
                            .sendAsync(
                                    post("goals", Json.write(Map.of(robot.id(), robot.goal()))),
                                    HttpResponse.BodyHandlers.discarding())
                            .thenAccept(answer -> goalsTaken.addAndGet(answer.statusCode() == 200 ? 1 : 0));
                },
                0,
                50,
                TimeUnit.MILLISECONDS);
        timer.scheduleWithFixedDelay(
                () -> previews.addAndGet(
                        loadClient
                                                .sendAsync(
                                                        post("formation/preview", PREVIEW),
                                                        HttpResponse.BodyHandlers.discarding())
                                                .join()
                                                .statusCode()
                                        == 200
                                ? 1
                                : 0),
                0,
                40,
                TimeUnit.MILLISECONDS);
        return timer;
    }

    private void stopAgainAndAgain(StationHandle handle) throws Exception {
        List<Long> each = new ArrayList<>();
        List<Long> last = new ArrayList<>();
        long beganNanos = System.nanoTime();
        for (int round = -WARMING_ROUNDS; round < ROUNDS; round++) {
            // A report of the stop before must not be counted for this one.
            PATIENTLY
                    .pollDelay(Duration.ofMillis(413))
                    .until(() -> handle.read(Station::status).robots().stream()
                            .noneMatch(robot -> robot.state() == RobotState.EMERGENCY_STOP));
            halted.clear();
            long askedNanos = System.nanoTime();
            stopClient.send(post("emergency-stop", ""), HttpResponse.BodyHandlers.discarding());
            PATIENTLY.until(() -> halted.size() == ROBOTS);
            if (round >= 0) {
                halted.values().forEach(nanos -> each.add(nanos - askedNanos));
                last.add(Collections.max(halted.values()) - askedNanos);
            }
            handle.command(Station::clear);
            Thread.sleep(100);
            handle.command(Station::start);
        }
        double seconds = (System.nanoTime() - beganNanos) / 1e9;
        System.out.printf(
                "emergency stop, %d robots, %d times: each robot median %.1f ms, p99 %.1f; the last robot median %.1f, p99 %.1f, worst %.1f%n",
                ROBOTS,
                ROUNDS,
                quantile(each, 0.5),
                quantile(each, 0.99),
                quantile(last, 0.5),
                quantile(last, 0.99),
                quantile(last, 1));
        System.out.printf(
                "meanwhile %.1f goals and %.1f previews a second; load average %.1f%n",
                goalsTaken.get() / seconds,
                previews.get() / seconds,
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
    }
}
