package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.cli.Covey;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Vector;
import covey.message.Json;
import covey.message.RobotState;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.world.World;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stations in processes of their own, of 256 MB, which come and go while the robots and Mosquitto stay. */
@Tag("long")
class StationProcessTest {
    private static final String FLEET = """
            name: lab
            task: formation
            gains: {alpha: 0.2, sigma: 0.1}
            safety: {lease_s: 2, stale_s: 2}
            robots: [{id: a, start: [-0.25, 0]}, {id: b, start: [0.25, 0]}]
            """;
    private static final String ROUTE =
            "{shape: line, at: [0, 0], facing: travel, speed: 0.4, waypoints: [[1, 0], [1, 1], [0, 1]]}";

    @TempDir
    Path folder;

    private Processes processes;
    private Network network;
    private Broker broker;
    private int port;

    private Process begin(String text) throws IOException {
        processes = new Processes(folder);
        int brokerPort = Processes.freePort();
        processes.mosquitto(brokerPort);
        broker = Broker.external("127.0.0.1:" + brokerPort, null);
        Files.writeString(folder.resolve("fleet.yaml"), text);
        Fleet fleet = RandomFleet.parse(text);
        World world = new World(fleet, 0);
        network = new MqttNetwork(broker, fleet.name(), 0, 0);
        for (RobotSpec spec : fleet.robots()) {
            network.add(
                    spec.id(),
                    new ControlLoop(fleet.configOf(spec), "boot", 0, world.devicesOf(spec.id()), new StopLatch()),
                    null);
        }
        port = Processes.freePort();
        return awaited("first");
    }

    @AfterEach
    void end() {
        network.close();
        processes.close();
    }

    private Process station(String name, int pagePort) throws IOException {
        return processes.java(
                name,
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                Covey.class.getName(),
                "station",
                "fleet.yaml",
                "--broker",
                broker.address(),
                "--port",
                pagePort,
                "--log",
                name + ".db");
    }

    private Process awaited(String name) throws IOException {
        Process station = station(name, port);
        await().atMost(Duration.ofSeconds(90))
                .until(() -> processes.output(name).contains("The station for lab is at"));
        awaitStatus(status -> status.robots().stream().allMatch(Status.RobotStatus::present));
        return station;
    }

    private Status awaitStatus(Predicate<Status> wanted) {
        return await().atMost(Duration.ofSeconds(60))
                .ignoreExceptions()
                .until(() -> Json.MAPPER.treeToValue(Shell.json("status", "--port", port), Status.class), wanted);
    }

    private String post(String route, String body) throws Exception {
        HttpResponse<String> answer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/api/" + route))
                                .timeout(Duration.ofSeconds(60))
                                .POST(HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return answer.body();
    }

    @ParameterizedTest(name = "the route is the operator's: {0}")
    @ValueSource(booleans = {true, false})
    void aHoldAndAFinishedRouteOutliveTheStation(boolean operators) throws Exception {
        Process first = begin(FLEET + (operators ? "" : "formation: " + ROUTE));
        if (operators) {
            post("formation", ROUTE);
        }
        post("start", "");
        Status arrived = awaitStatus(status -> status.verdict().word().equals("reached"));
        post("robots/b/hold", "");
        first.destroy();
        first.waitFor();

        awaited("again");
        post("start", "");
        Status resumed = awaitStatus(status -> status.robots().get(0).state() == RobotState.RUNNING);
        for (int index = 0; index < 2; index++) {
            assertThat(resumed.robots()
                            .get(index)
                            .goal()
                            .distanceTo(arrived.robots().get(index).goal()))
                    .isLessThan(1e-6);
        }
        assertThat(resumed.robots().get(1).held()).isTrue();
        assertThat(processes.output("again")).contains("100% driven", "hold on b stands");
    }

    @Test
    void aSecondStationIsRefusedAndDisturbsNothing() throws Exception {
        begin(FLEET);
        post("start", "");
        awaitStatus(status -> status.robots().stream().allMatch(robot -> robot.state() == RobotState.RUNNING));
        double seconds = awaitStatus(status -> true).seconds();
        Process second = station("second", Processes.freePort());
        assertThat(second.waitFor(60, TimeUnit.SECONDS)).isTrue();
        assertThat(second.exitValue()).isEqualTo(1);
        assertThat(processes.output("second")).contains("Another station already commands this fleet");
        Status after = awaitStatus(status -> true);
        assertThat(after.running()).isTrue();
        assertThat(after.events())
                .noneMatch(event -> event.seconds() > seconds && event.text().startsWith("disarmed"));
    }

    @Test
    void tenThousandWaypointsAreShownDrivenAndRememberedInLittleMemory() throws Exception {
        StringBuilder crowd = new StringBuilder("[[-0.25, 0], [0.25, 0]");
        for (int spare = 1; spare <= 28; spare++) {
            crowd.append(", [0, ").append(spare / 100.0 + 1).append(']');
        }
        String route = LongRouteTest.zigzag(10_000, "travel").replace("shape: line", "places: " + crowd + "]");
        Process first = begin(FLEET);
        assertThat(post("formation/preview", route)).hasSizeLessThan(4_000_000);
        assertThat(post("formation", route)).hasSizeLessThan(20_000);
        post("start", "");
        awaitStatus(status -> status.robots().stream().allMatch(Status.RobotStatus::hasGoal));
        Vector place = awaitStatus(status -> true).robots().get(0).goal();
        awaitStatus(status -> status.robots().get(0).goal().distanceTo(place) > 0.02);
        await().until(() -> Files.exists(folder.resolve("lab.formation.json")));
        Processes.kill(first);
        awaited("again");
        awaitStatus(status ->
                status.formation().equals("custom") && status.robots().stream().allMatch(Status.RobotStatus::hasGoal));
    }
}
