package covey.bench;

import covey.broker.Broker;
import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.message.RobotState;
import covey.simulation.MqttNetwork;
import covey.simulation.Network;
import covey.simulation.NetworkConditions;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.storage.SafeFiles;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.TestFleets;
import covey.trial.Entry;
import covey.trial.TrialSink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The messages that robots 0.8 m apart send and receive at {@code rate_hz: 5}. Arguments: any of count, channel and mosquitto. */
public final class RadioBench {
    private static final double FROM_SECONDS = 15;
    private static final double UNTIL_SECONDS = 35;

    private RadioBench() {}

    public static void main(String[] arguments) throws Exception {
        List<String> wanted = arguments.length == 0 ? List.of("count", "channel", "mosquitto") : List.of(arguments);
        if (wanted.contains("count")) {
            count("20 marching", TestFleets.marching(20, 5));
            count("20 parked", TestFleets.grid(20, 5, 0, ""));
            count("200 marching", TestFleets.marching(200, 5));
        }
        if (wanted.contains("channel")) {
            channel();
        }
        if (wanted.contains("mosquitto")) {
            mosquitto();
        }
    }

    private static void count(String name, Fleet fleet) {
        Simulation simulation = TestFleets.simulation(fleet, 1000);
        Outcome before = simulation.run(RunLength.ofSeconds(FROM_SECONDS), () -> false);
        Outcome after = simulation.run(RunLength.ofSeconds(UNTIL_SECONDS), () -> false);
        double seconds = UNTIL_SECONDS - FROM_SECONDS;
        System.out.printf(
                "%s: %.1f messages a robot a second, at %.2f m/s; %s%n",
                name,
                (after.messagesPerRobotPerS() * UNTIL_SECONDS - before.messagesPerRobotPerS() * FROM_SECONDS) / seconds,
                centre(after).distanceTo(centre(before)) / seconds,
                after.verdict().word());
    }

    private static Vector centre(Outcome outcome) {
        return Vector.mean(
                outcome.robots().stream().map(Outcome.RobotOutcome::position).toList());
    }

    private static void channel() {
        Fleet fleet = TestFleets.grid(
                40,
                5,
                Double.NaN,
                "world: {radio: {frames_per_s: 4600}}\nformation: {shape: grid, spacing: 0.8, at: [3.5, 2.5], waypoints: [[9, 2.5]], speed: 0.15}\n");
        long[] samples = new long[2];
        TrialSink pauses = entry -> {
            if (entry instanceof Entry.Sample sample) {
                samples[sample.state() == RobotState.PAUSED ? 1 : 0]++;
            }
        };
        Outcome outcome = new Simulation(
                        fleet,
                        new VirtualNetwork(new NetworkConditions(TestFleets.LOSS, 0, 0.005), 1000),
                        1000,
                        1,
                        pauses)
                .run(RunLength.ofSeconds(80), () -> false);
        System.out.printf(
                "40 on one channel: %s, %s; paused in %.2f%% of reports; %.1f messages%n",
                outcome.verdict().word(),
                outcome.verdictDetail(),
                100.0 * samples[1] / (samples[0] + samples[1]),
                outcome.messagesPerRobotPerS());
    }

    /** By the broker's own counters, less the station's half of each report and lease, and the simulator's truth. */
    private static void mosquitto() throws Exception {
        Path folder = Files.createTempDirectory("covey-radio");
        int port = Processes.freePort();
        Fleet fleet = TestFleets.marching(20, 5);
        try (Processes processes = new Processes(folder)) {
            processes.mosquitto(port, "sys_interval 1\n");
            try (Broker broker = Broker.external("tcp://127.0.0.1:" + port, null);
                    Network network = new MqttNetwork(broker, fleet.name(), 0, 1000)) {
                long[] reports = {0};
                Simulation simulation = new Simulation(
                        fleet, network, 1000, 1, entry -> reports[0] += entry instanceof Entry.Sample ? 1 : 0);
                simulation.run(RunLength.ofSeconds(FROM_SECONDS), () -> false);
                double before = published(processes, port) - 4.0 * reports[0];
                double beganSeconds = network.nowSeconds();
                simulation.run(RunLength.ofSeconds(UNTIL_SECONDS), () -> false);
                System.out.printf(
                        "20 marching on Mosquitto, no loss: %.1f messages a robot a second%n",
                        (published(processes, port) - 4.0 * reports[0] - before)
                                / (network.nowSeconds() - beganSeconds)
                                / 20);
            }
        } finally {
            SafeFiles.delete(folder);
        }
    }

    private static double published(Processes processes, int port) throws Exception {
        return processes
                .run(
                        Needs.program("mosquitto_sub"),
                        "-h",
                        "127.0.0.1",
                        "-p",
                        port,
                        "-C",
                        2,
                        "-t",
                        "$SYS/broker/publish/messages/sent",
                        "-t",
                        "$SYS/broker/publish/messages/received")
                .lines()
                .mapToDouble(Double::parseDouble)
                .sum();
    }
}
