package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.message.Message;
import covey.message.Orders;
import covey.message.RobotState;
import covey.message.Telemetry;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.testing.RandomFleet;
import covey.trial.Entry;
import covey.trial.TrialSink;
import covey.web.StationServer;
import covey.web.StationService;
import covey.world.World;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A station that is held up for as long as the test likes, and one robot. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BusyStationTest {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final Fleet FLEET = RandomFleet.parse(
            "name: busy\ntask: formation\nmodel: romi\nsafety: {lease_s: 10, stale_s: 10}\nworld: {preset: as_told}\nrobots: [{id: r1, start: [0, 0]}]");

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final List<Message> heardByRobot = new CopyOnWriteArrayList<>();
    private volatile RobotState state;
    private volatile boolean outOfMemory;
    private Broker broker;
    private Network network;
    private StationHandle handle;
    private StationServer server;

    @BeforeEach
    void drive(@TempDir Path folder) {
        broker = Broker.open(0);
        network = new MqttNetwork(broker, FLEET.name(), 0, 0);
        handle = network.add(new Station(FLEET, 1, new TrialSink() {
            @Override
            public void write(Entry entry) {
                if (outOfMemory) {
                    throw new OutOfMemoryError("in a test");
                }
            }
        }));
        ControlLoop controlLoop = new ControlLoop(
                FLEET.configOf(FLEET.robots().get(0)), "boot", 0, new World(FLEET, 0).devicesOf("r1"), new StopLatch());
        network.add(
                "r1",
                (now, inbox) -> {
                    heardByRobot.addAll(inbox);
                    var output = controlLoop.step(now, inbox);
                    output.outbox().stream()
                            .filter(Telemetry.class::isInstance)
                            .forEach(report -> state = ((Telemetry) report).state());
                    return output;
                },
                null);
        server = new StationServer(
                StationService.of(FLEET, handle), folder, new StationServer.Listener("127.0.0.1", 0, null, null));
        await().atMost(PATIENCE).until(() -> handle.read(Station::presentCount) == 1);
        handle.command(Station::start);
        await().atMost(PATIENCE).until(() -> state == RobotState.RUNNING);
    }

    @AfterEach
    void end() {
        released.complete(null);
        server.close();
        network.close();
        broker.close();
    }

    private CompletableFuture<HttpResponse<String>> post(String route, String body) {
        return client.sendAsync(
                HttpRequest.newBuilder(URI.create(server.address() + "/api/" + route))
                        .POST(HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Holds the station in a command, which does this once it is released. */
    private CompletableFuture<Void> holdUp(Consumer<Station> then) {
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> done = CompletableFuture.runAsync(
                () -> handle.command(station -> {
                    held.complete(null);
                    released.join();
                    then.accept(station);
                }),
                job -> new Thread(job).start());
        held.join();
        return done;
    }

    @ParameterizedTest
    @CsvSource({"emergency-stop, EMERGENCY_STOP", "stop, DISARMED"})
    void aStopOvertakesACommandAndIsNotUndoneByIt(String route, RobotState stopped) {
        var start = holdUp(Station::start);
        var answer = post(route, "");
        await().atMost(PATIENCE).until(() -> state == stopped);
        released.complete(null);
        assertThatThrownBy(start::join).hasCauseInstanceOf(RefusedException.class);
        assertThat(answer.join().body()).contains("\"running\":false", "\"text\":\"" + route.replace('-', ' '));
    }

    @Test
    @Tag("long")
    void aStopGetsThroughMoreRequestsThanTheServerHasThreads() {
        var unused = holdUp(station -> {});
        var previews = Stream.generate(() -> post("formation/preview", "{shape: line}"))
                .limit(300)
                .toList();
        await().atMost(PATIENCE)
                .until(() -> previews.stream().filter(CompletableFuture::isDone).count() == 200);
        var answer = post("emergency-stop", "");
        await().atMost(PATIENCE).until(() -> state == RobotState.EMERGENCY_STOP);
        released.complete(null);
        assertThat(answer.join().statusCode()).isEqualTo(200);
        assertThat(previews.stream().map(preview -> preview.join().statusCode()))
                .containsOnly(200, 503);
    }

    @Test
    void aStopOvertakesWhatIsQueuedForTheRobot() {
        var answer = network.read("r1", () -> {
            heardByRobot.clear();
            for (int blink = 0; blink < 50; blink++) {
                handle.command(station -> station.blink("r1"));
            }
            var stop = post("emergency-stop", "");
            // The robot's second connection has the stop in hand, and waits for this step to end.
            await().atMost(PATIENCE)
                    .until(() -> Thread.getAllStackTraces().values().stream()
                            .flatMap(Stream::of)
                            .anyMatch(frame -> frame.getMethodName().equals("deliverStop")));
            return stop;
        });
        await().atMost(PATIENCE).until(() -> state == RobotState.EMERGENCY_STOP);
        assertThat(heardByRobot.get(0))
                .isInstanceOfSatisfying(
                        Orders.class, first -> assertThat(first.stop()).isNotNull());
        assertThat(answer.join().statusCode()).isEqualTo(200);
    }

    @Test
    void aStationWhoseLoopHasDiedSaysSoAndStillSendsAStop() {
        outOfMemory = true;
        await().atMost(PATIENCE)
                .untilAsserted(
                        () -> assertThat(post("robots/r1/blink", "").join().body())
                                .contains("loop has died", "ran out of memory"));
        assertThatThrownBy(() -> network.runUntil(0, () -> true)).isInstanceOf(OutOfMemoryError.class);
        assertThat(post("emergency-stop", "").join().statusCode()).isEqualTo(409);
        await().atMost(PATIENCE).until(() -> state == RobotState.EMERGENCY_STOP);
    }
}
