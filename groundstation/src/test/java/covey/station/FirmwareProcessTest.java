package covey.station;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.broker.Broker;
import covey.firmware.Firmware;
import covey.input.BadInputException;
import covey.message.RobotState;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.trial.TrialSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only the firmware's own {@code main} decides. */
class FirmwareProcessTest {
    private static final String FLEET = """
            name: one
            task: formation
            model: romi
            safety: {lease_s: 2, stale_s: 2}
            robots: [{id: r1, start: [0, 0], chassis: {track_m: 0.12}}]
            """;

    @TempDir
    Path folder;

    /** Ends the firmware as it opens its devices, saying what they were to be built for. */
    public static final class Fitting {
        public static void main(String[] arguments) throws InterruptedException {
            Firmware.run(
                    (hardware, rules, tags) -> {
                        throw new BadInputException("track " + rules.chassis().trackMetres());
                    },
                    arguments);
        }
    }

    private Process boot(Processes processes, Class<?> main, Broker broker, String devices) throws IOException {
        Files.writeString(folder.resolve("fleet.yaml"), FLEET);
        Files.writeString(
                folder.resolve("robot.yaml"),
                "{id: r1, fleet: fleet.yaml, state: state, broker: '%s', devices: %s}"
                        .formatted(broker.address(), devices));
        return processes.java("r1", "-cp", System.getProperty("java.class.path"), main.getName(), "robot.yaml");
    }

    @Test
    void theDriversAreBuiltForTheRobotsOwnChassis() throws Exception {
        try (Processes processes = new Processes(folder);
                Broker broker = Broker.open(0)) {
            boot(processes, Fitting.class, broker, "real").waitFor();
            assertThat(processes.output("r1")).contains("track 0.12");
        }
    }

    @Test
    void aCardThatStallsDoesNotHoldUpTheControlLoop() throws Exception {
        try (Processes processes = new Processes(folder);
                Broker broker = Broker.open(0);
                Network network = new MqttNetwork(broker, "one", 0, 0)) {
            // Opening a pipe blocks until someone reads it.
            Path draft = Files.createDirectory(folder.resolve("state")).resolve(".driven.draft");
            processes.run(Needs.program("mkfifo"), draft);
            StationHandle handle = network.add(new Station(RandomFleet.parse(FLEET), 1, TrialSink.NONE));
            boot(processes, Firmware.class, broker, "simulated");
            awaitState(handle, RobotState.DISARMED);
            handle.command(Station::start);
            awaitState(handle, RobotState.RUNNING);
            handle.command(Station::stopInEmergency);
            awaitState(handle, RobotState.EMERGENCY_STOP);
            processes.run(Needs.program("cat"), draft);
            await().until(() -> Files.exists(folder.resolve("state/stop")));
        }
    }

    private static void awaitState(StationHandle handle, RobotState state) {
        await().atMost(Duration.ofSeconds(60))
                .until(
                        () -> handle.read(Station::status).robots().get(0),
                        robot -> robot.present() && robot.state() == state);
    }
}
