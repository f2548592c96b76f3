package covey.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import covey.cli.Covey;
import covey.firmware.RobotLog;
import covey.link.LiveLoop;
import covey.message.Json;
import covey.message.Lease;
import covey.message.Message;
import covey.message.RobotState;
import covey.robot.Robot;
import covey.station.Status;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.RandomFleet;
import covey.testing.Shell;
import covey.testing.TestFleets;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** A station, Mosquitto and three robots under their launcher, each host in a network namespace of its own and all on one small disk. */
public final class NamespaceNetwork implements AutoCloseable {
    public static final List<String> ROBOTS = List.of("r1", "r2", "r3");

    private static final String FLEET = """
            name: campus
            task: formation
            model: romi
            estimator: fusion
            formation: {shape: circle, waypoints: %s, speed: 0.05}
            robots: [{id: r1, start: [0, 0]}, {id: r2, start: [0.8, 0.1]}, {id: r3, start: [0.5, 0.7]}]
            """;

    public final Map<String, Process> running = new TreeMap<>();

    private final String prefix = "covey-" + UUID.randomUUID().toString().substring(0, 8) + "-";
    private final Path folder;
    private final Processes processes;
    private final Path launcher;
    private final Path disk;
    private final boolean mosquitto;
    private int stations;

    /** With Mosquitto, robots are told its address. Without, they find the station's own broker by mDNS. */
    public NamespaceNetwork(Path folder, boolean mosquitto, int diskMegabytes) throws Exception {
        Needs.superuser();
        Needs.program("ip");
        Needs.program("curl");
        this.folder = folder;
        this.mosquitto = mosquitto;
        processes = new Processes(folder);
        launcher = processes.installFirmware();
        disk = Files.createDirectory(folder.resolve("disk"));
        Files.writeString(
                folder.resolve("fleet.yaml"),
                FLEET.formatted(Collections.nCopies(100, "[1, 0], [-1, 0]")) + TestFleets.LANDMARKS);
        Shell.json("init", folder);
        shell(
                "mount -t tmpfs -o size=" + diskMegabytes
                        + "m covey disk; ip netns add @air; ip -n @air link add air type bridge mcast_snooping 0; ip -n @air link set air up");
        List<String> hosts = List.of("station", "r1", "r2", "r3");
        for (String host : hosts) {
            shell("""
                    ip netns add @%1$s; ip -n @air link add %1$s type veth peer name wlan netns @%1$s; ip -n @air link set %1$s master air up
                    ip -n @%1$s link set lo up; ip -n @%1$s link set wlan up; ip -n @%1$s address add 10.77.0.%2$d/24 dev wlan""".formatted(host, 1 + hosts.indexOf(host)));
        }
    }

    private String shell(String script) throws Exception {
        return processes.run("sh", "-ec", "PATH=$PATH:/usr/sbin; " + script.replace("@", prefix));
    }

    private void launch(String name, String host, Object... command) throws IOException {
        running.put(
                name,
                processes.start(
                        name,
                        Stream.concat(
                                        Stream.of(Needs.program("ip"), "netns", "exec", prefix + host),
                                        Stream.of(command))
                                .toArray()));
    }

    public void switchOn() throws Exception {
        if (mosquitto) {
            startBroker();
        }
        startStation();
        for (String id : ROBOTS) {
            Path file = Lab.board(folder, id, "devices: simulated\n" + (mosquitto ? "broker: ssl://10.77.0.1" : ""));
            Files.createSymbolicLink(file.resolveSibling("state"), Files.createDirectory(disk.resolve(id)));
            launch(id, id, "env", "STATE_DIRECTORY=" + disk.resolve(id), "sh", launcher, file);
        }
        awaitAll(robot -> true);
        drive();
    }

    public void startBroker() throws Exception {
        launch("broker", "station", Needs.program("mosquitto"), "-c", "mosquitto.conf");
        await().pollInterval(Duration.ofMillis(10))
                .until(() -> processes.output("broker").contains("running"));
    }

    public void startStation() throws Exception {
        // Compacted fully, or dead space would pass for live objects.
        launch(
                "station",
                "station",
                "java",
                "-XX:+UseSerialGC",
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Covey.class.getName(),
                "station",
                ".",
                "--log",
                "disk/trial-" + stations++ + ".db",
                mosquitto ? "--broker=ssl://127.0.0.1" : "--broker-listen=0.0.0.0");
        awaitStatus(status -> true);
    }

    public void drive() throws Exception {
        call("start -d '{force: true}'");
        awaitAll(robot -> robot.state() == RobotState.RUNNING);
    }

    public Status call(String route) throws Exception {
        return Json.MAPPER.readValue(
                shell("ip netns exec @station curl -sS --noproxy '*' 127.0.0.1:8642/api/" + route), Status.class);
    }

    /** Returns how many seconds it took. */
    public double awaitStatus(Predicate<Status> wanted) {
        DoubleSupplier clock = LiveLoop.monotonicClock();
        await().atMost(Duration.ofMinutes(1))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .ignoreExceptions()
                .until(() -> call("status"), wanted);
        return clock.getAsDouble();
    }

    public double awaitAll(Predicate<Status.RobotStatus> wanted) {
        return awaitStatus(status -> status.robots().stream()
                .allMatch(robot -> robot.present() && robot.lastHeardSeconds() < 0.3 && wanted.test(robot)));
    }

    /** Takes a host off the air without its knowing, then returns how long it took to drive again. */
    public double cutAndRestore(String host, double seconds) throws Exception {
        shell("ip -n @air link set " + host + " nomaster");
        Thread.sleep((long) (1000 * seconds));
        shell("ip -n @air link set " + host + " master air");
        return awaitAll(robot -> robot.state() == RobotState.RUNNING);
    }

    public double restartBroker() throws Exception {
        Processes.kill(running.get("broker"));
        Thread.sleep(1000);
        startBroker();
        return awaitAll(robot -> robot.state() == RobotState.RUNNING);
    }

    /** From when the new station answers until it hears them all. */
    public double restartStation() throws Exception {
        Processes.kill(running.get("station"));
        startStation();
        double seconds = awaitAll(robot -> robot.state() == RobotState.DISARMED);
        drive();
        return seconds;
    }

    public double moveStation(int host) throws Exception {
        shell("ip -n @station -4 address flush dev wlan; ip -n @station address add 10.77.0." + host + "/24 dev wlan");
        return awaitStatus(status -> status.robots().stream().noneMatch(Status.RobotStatus::present))
                + awaitAll(robot -> robot.state() == RobotState.RUNNING);
    }

    /** Everyone raises an alarm and carries on, and an emergency stop still holds. */
    public void fillDisk() throws Exception {
        shell("cat /dev/zero >disk/filler 2>/dev/null || true");
        awaitStatus(status -> status.alarms().stream()
                        .filter(alarm -> alarm.contains("cannot be written"))
                        .count()
                == 1 + ROBOTS.size());
        awaitAll(robot -> robot.state() == RobotState.RUNNING);
        call("emergency-stop -X POST");
        awaitAll(robot -> robot.state() == RobotState.EMERGENCY_STOP);
        Files.delete(disk.resolve("filler"));
        awaitStatus(status -> status.alarms().stream().noneMatch(alarm -> alarm.contains("trial log")));
    }

    /** Kills everything, opens every log, and returns the longest that any wheels were driven after a lease arrived. */
    public double cutPowerAndReadLogs() throws IOException {
        processes.close();
        for (int trial = 0; trial < stations; trial++) {
            assertThat(Shell.json(
                                    "report",
                                    disk.resolve("trial-" + trial + ".db"),
                                    "--out",
                                    folder.resolve("report.html"))
                            .get("robots"))
                    .hasSize(ROBOTS.size());
        }
        double longest = 0;
        for (String id : ROBOTS) {
            Path log = disk.resolve(id + "/logs/000000001.jsonl.gz");
            assertThat(Shell.json("replay", log).get("steps").asInt()).isGreaterThan(100);
            longest = Math.max(longest, longestOverrun(log));
        }
        return longest;
    }

    private static double longestOverrun(Path log) throws IOException {
        double longest = 0;
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(new GZIPInputStream(Files.newInputStream(log)), UTF_8))) {
            RobotLog.Heading heading = Json.MAPPER.readValue(lines.readLine(), RobotLog.Heading.class);
            Robot robot = heading.robot(RandomFleet.parse(heading.fleetFile()));
            double leaseSeconds = 0;
            for (String text = lines.readLine(); text != null; text = lines.readLine()) {
                RobotLog.Line line = Json.MAPPER.readValue(text, RobotLog.Line.class);
                if (line.readings() == null) {
                    break;
                }
                longest = Math.max(longest, robot.state() == RobotState.RUNNING ? line.seconds() - leaseSeconds : 0);
                List<Message> inbox =
                        line.inbox().stream().map(RobotLog.Heard::message).toList();
                leaseSeconds = inbox.stream().anyMatch(Lease.class::isInstance) ? line.seconds() : leaseSeconds;
                robot.step(line.seconds(), line.readings(), inbox);
            }
        } catch (EOFException powerCut) {
            // That is how a robot's log ends.
        }
        return longest;
    }

    @Override
    public void close() throws IOException {
        processes.close();
        processes
                .start(
                        "tidy",
                        "sh",
                        "-c",
                        "umount -l disk; for host in air station r1 r2 r3; do " + Needs.program("ip") + " netns delete "
                                + prefix + "$host; done")
                .onExit()
                .join();
    }
}
