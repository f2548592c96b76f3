package covey.network;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import covey.camera.TagFamily;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Json;
import covey.station.Status;
import covey.testing.Lab;
import covey.testing.LidarRoom;
import covey.testing.Needs;
import covey.testing.Processes;
import covey.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A station, three firmware processes and the stand-in TurtleBots, in a network namespace of their own. Its Wi-Fi is a veth that leads nowhere. */
public final class TurtleLab implements AutoCloseable {
    public static final Map<String, Pose> STARTS = new TreeMap<>(Map.of(
            "tb1", Pose.at(Vector.of(-0.8, 0)), "tb2", Pose.at(Vector.of(0, 0.7)), "tb3", Pose.at(Vector.of(0, -0.7))));

    public final Map<String, Process> firmware = new TreeMap<>();
    private final Path folder;
    private final Processes processes;
    private final Process namespace;
    private final Process station;

    /** The sight is one of the stand-in's. */
    public TurtleLab(Path folder, String sight) throws Exception {
        Needs.superuser();
        Needs.mujoco();
        Stream.of("unshare", "nsenter", "ip", "curl", "g++", "idlc").forEach(Needs::program);
        this.folder = folder;
        Files.writeString(folder.resolve("fleet.yaml"), fleetWith(sight));
        Shell.json("init", folder);
        processes = new Processes(folder);
        namespace = processes.start(
                "namespace",
                "unshare",
                "--net",
                "sh",
                "-ec",
                "PATH=$PATH:/usr/sbin; ip link set lo up; ip link add wlan0 up type veth peer name air; ip link set air up;"
                        + (sight.equals("multicast")
                                ? " ip link set lo multicast on; ip route add 239.255.42.99 dev lo;"
                                : "")
                        + " echo ready; exec sleep 3600");
        await().until(() -> processes.output("namespace").contains("ready"));
        station = launch(
                "station",
                "java",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "covey.cli.Covey",
                "station",
                ".",
                "--log",
                "trial.db",
                switch (sight) {
                    case "camera", "lidar" -> "--fresh";
                    case "poses" -> "--truth=ros2:/{id}/mocap";
                    default -> "--truth=natnet://127.0.0.1";
                });
    }

    /** Gives the Wi-Fi its address, or takes that away as systemd-networkd does when the carrier goes. */
    public void setWifi(boolean up) throws Exception {
        processes.run(inside(Needs.program("ip"), "address", up ? "add" : "del", "192.0.2.7/24", "dev", "wlan0"));
    }

    /** The station is on the same loopback here, so this stands in for losing it with the Wi-Fi. */
    public void freezeStation() throws Exception {
        signal(station, "STOP");
    }

    public void signal(Process process, String signal) throws Exception {
        processes.run("sh", "-c", "kill -" + signal + " " + process.pid());
    }

    private Process launch(String name, Object... command) throws IOException {
        return processes.start(name, inside(command));
    }

    private Object[] inside(Object... command) {
        return Stream.concat(Stream.of("nsenter", "--net=/proc/" + namespace.pid() + "/ns/net"), Stream.of(command))
                .toArray();
    }

    /** Only tb2 takes a {@code TwistStamped}, or only it does not. The middleware is {@code cyclone} or {@code fast}, with ROS's default transports, or {@code fast-localhost}. */
    public void switchOnBases(String middleware, String sight, boolean mostAreStamped) throws IOException {
        List<Object> robots = new ArrayList<>();
        STARTS.forEach((id, pose) -> robots.add(Map.of(
                "id",
                id,
                "pose",
                List.of(pose.position().x(), pose.position().y(), 0),
                "stamped",
                id.equals("tb2") != mostAreStamped,
                "tag",
                IntStream.range(0, 64)
                        .mapToObj(cell -> TagFamily.pattern(robots.size() + 1).get(cell) ? "1" : "0")
                        .collect(Collectors.joining()))));
        launch(
                "bases",
                // Fast DDS's shared memory would reach other tests' namespaces.
                "unshare",
                "--mount",
                "sh",
                "-ec",
                "mount -t tmpfs tmpfs /dev/shm; exec env \"$@\"",
                "sh",
                middleware.endsWith("localhost") ? "ROS_LOCALHOST_ONLY=1" : "--",
                Needs.mujoco(),
                "-B",
                Needs.ROOT.resolve("groundstation/src/test/resources/turtlebots/turtlebots.py"),
                middleware,
                sight,
                Json.write(robots));
    }

    /** Publishes damaged CDR on every topic that tb1 reads, and ends. */
    public void sendDamagedSamples() throws Exception {
        processes.run(inside(
                Needs.mujoco(),
                "-B",
                Needs.ROOT.resolve("groundstation/src/test/resources/turtlebots/damage.py"),
                "tb1"));
    }

    public void switchOnFirmware() throws IOException {
        Path launcher = processes.installFirmware();
        for (String id : STARTS.keySet()) {
            Path file = Lab.board(folder, id, "devices: real\nbroker: ssl://127.0.0.1");
            firmware.put(
                    id, launch(id, "env", "STATE_DIRECTORY=" + file.resolveSibling("state"), "sh", launcher, file));
        }
    }

    public JsonNode call(String route, String... options) throws Exception {
        return Json.MAPPER.readTree(processes.run(inside(Stream.concat(
                        Stream.of("curl", "-sS", "--noproxy", "*", "127.0.0.1:8642/api/" + route), Stream.of(options))
                .toArray())));
    }

    public Status awaitStatus(Predicate<Status> wanted) throws Exception {
        try {
            return await().atMost(Duration.ofSeconds(75))
                    .pollInterval(Duration.ofMillis(300))
                    .ignoreExceptions()
                    .until(() -> Json.MAPPER.treeToValue(call("status"), Status.class), wanted);
        } catch (org.awaitility.core.ConditionTimeoutException e) {
            JsonNode status = call("status");
            throw new AssertionError(
                    status.findValuesAsText("reason") + " " + status.get("verdict_detail") + status.get("alarms")
                            + status.findValuesAsText("detail") + processes.output("bases") + processes.output("tb1"),
                    e);
        }
    }

    /** The stand-in's whole lines so far. */
    public List<JsonNode> truth() throws IOException {
        String text = Files.readString(folder.resolve("truth.jsonl"));
        return Json.MAPPER
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(text.substring(0, text.lastIndexOf('\n')))
                .readAll();
    }

    public JsonNode latest(String robot) throws IOException {
        List<JsonNode> all = truth();
        return all.get(all.size() - 1).get(robot);
    }

    /** Sends a robot off, signals its firmware once it moves, and returns the seconds from then until its base stood. */
    public double secondsToStand(String robot, String signal) throws Exception {
        return secondsToStand(robot, () -> signal(firmware.get(robot), signal));
    }

    /** The same for any mishap. */
    public double secondsToStand(String robot, org.assertj.core.api.ThrowableAssert.ThrowingCallable mishap)
            throws Exception {
        Vector from = Shell.vector(latest(robot).get("at"));
        call("goals", "-d", Json.write(Map.of(robot, from.plus(Vector.of(-1.2, from.y() / 2)))));
        await().atMost(Duration.ofSeconds(30))
                .until(() -> Shell.vector(latest(robot).get("at")).distanceTo(from) > 0.08);
        double signalled = System.currentTimeMillis() / 1e3;
        org.assertj.core.api.Assertions.assertThatCode(mishap).doesNotThrowAnyException();
        Thread.sleep(2000);
        return truth().stream()
                        .filter(line -> line.get(robot).get("moves").asBoolean())
                        .mapToDouble(line -> line.get("seconds").asDouble())
                        .max()
                        .orElseThrow()
                - signalled;
    }

    @Override
    public void close() {
        processes.close();
    }

    /** The shipped example, with three robots in the stand-in's room. Those that do not sight by lidar have marks on an open floor. */
    private static String fleetWith(String sight) throws IOException {
        String fleet = Files.readString(Shell.example("turtlebot3"))
                .replace("domain: 30", "domain: 0")
                .replaceFirst("formation: .*", "formation: {shape: polygon, spacing: 1, at: [0.8, 0]}");
        if (sight.equals("lidar")) {
            return fleet.replace("{map: maps/lab.yaml}", LidarRoom.STAND_IN_ARENA)
                    .replace(", {id: tb4}", "")
                    .replace(", lidar_at: [-0.032, 0]", "");
        }
        return fleet.replace("{map: maps/lab.yaml}", "{x: [-2, 2], y: [-2, 2]}")
                .replace("estimator: gossip", "estimator: fusion")
                .replaceFirst("  scan_diameter_m.*\n", "")
                .replace("[-0.032, 0]", "[-0.032, 0], lidar_turn_deg: 0")
                .replaceFirst(
                        "robots: .*",
                        "robots: "
                                + STARTS.entrySet().stream()
                                        .map(start -> "{id: " + start.getKey() + ", start: "
                                                + Json.write(start.getValue().position()) + "}")
                                        .toList())
                .replace(
                        "sight: lidar",
                        sight.equals("camera")
                                ? "camera_ahead_m: 0.05\n  tag_size_m: 0.12\n  tag_inset_m: 0.075"
                                : "sight: mocap")
                .replace("  scan:", sight.equals("camera") ? "  field_of_view_deg: 72\n  scan:" : "  scan:");
    }
}
