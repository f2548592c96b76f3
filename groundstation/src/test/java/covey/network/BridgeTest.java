package covey.network;

import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.firmware.ControlLoop;
import covey.firmware.StopLatch;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.link.Credentials;
import covey.message.RobotState;
import covey.provision.FleetFolder;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.station.Station;
import covey.station.StationHandle;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.trial.TrialSink;
import covey.world.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BridgeTest {
    @TempDir
    Path folder;

    private void startMosquitto(Processes processes, String host, int port, String more) throws IOException {
        Path settings = Files.writeString(
                folder.resolve(host + ".conf"),
                Files.readString(folder.resolve("mosquitto.conf"))
                                .replace("listener 8883", "listener " + port + " " + host)
                        + more);
        processes.start(host, Needs.program("mosquitto"), "-c", settings);
        await().until(() -> processes.output(host).contains("running"));
    }

    @Test
    @Tag("long")
    void oneFleetFormsAcrossTwoMosquittosBridgedAsDocumented() throws Exception {
        Fleet fleet = RandomFleet.parse("""
                task: formation
                rate_hz: 50
                robots:
                  - {id: near1, start: [0, 0], beacon: true, goal: [1, 1]}
                  - {id: far1, start: [3, 0], estimate: [2, 1], goal: [-1, 1]}
                  - {id: near2, start: [3, 3], estimate: [4, 4], goal: [-1, -1]}
                  - {id: far2, start: [0, 3], estimate: [1, 2], goal: [1, -1]}
                links: [{between: [near1, far1]}, {between: [far1, near2]}, {between: [near2, far2]}]
                """);
        Credentials station = FleetFolder.create(folder, 1, "lab").authority().station();
        int near = Processes.freePort();
        int far = Processes.freePort();
        World world = new World(fleet, 0);
        try (Processes processes = new Processes(folder)) {
            String documented = Files.readString(Needs.ROOT.resolve("docs/protocol.md"))
                    .replaceFirst("(?s).*## More than one broker.*?```\n(.*?)```.*", "$1");
            // The certificate does not name this address, as it would not name first.local.
            startMosquitto(processes, "127.0.0.2", near, "");
            startMosquitto(processes, "127.0.0.1", far, documented.replace("first.local:8883", "127.0.0.2:" + near));
            try (Network here =
                            new MqttNetwork(Broker.external("ssl://127.0.0.2:" + near, station), fleet.name(), 0, 0);
                    Network there =
                            new MqttNetwork(Broker.external("ssl://127.0.0.1:" + far, station), fleet.name(), 0, 0)) {
                StationHandle handle = here.add(new Station(fleet, 1, TrialSink.NONE));
                for (RobotSpec spec : fleet.robots()) {
                    ControlLoop controlLoop = new ControlLoop(
                            fleet.configOf(spec),
                            spec.id(),
                            spec.id().hashCode(),
                            world.devicesOf(spec.id()),
                            new StopLatch());
                    (spec.id().startsWith("near") ? here : there)
                            .add(spec.id(), controlLoop, controlLoop.presence().offline());
                }
                handle.command(Station::start);
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> fleet.robots().stream()
                                .allMatch(spec ->
                                        world.poseOf(spec.id(), 0).position().distanceTo(spec.goal()) < 1e-3));
                handle.command(Station::stopInEmergency);
                await().until(() -> handle.read(Station::status).robots().stream()
                        .allMatch(robot -> robot.state() == RobotState.EMERGENCY_STOP));
            }
        }
    }
}
