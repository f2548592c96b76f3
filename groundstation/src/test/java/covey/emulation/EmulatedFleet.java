package covey.emulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.pi4j.plugin.mock.provider.pwm.MockPwm;
import covey.camera.TagFamily;
import covey.device.Devices;
import covey.fleet.Fleet;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotSpec;
import covey.fleet.file.FleetFile;
import covey.geometry.Pose;
import covey.geometry.Sighting;
import covey.geometry.Vector;
import covey.link.Daemons;
import covey.link.LiveLoop;
import covey.testing.Lab;
import covey.testing.Needs;
import covey.world.World;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Robots in one simulated world, each with a circuit, pseudo-terminals and a stand-in for {@code rpicam-vid}, for the firmware's jar to run on. */
public final class EmulatedFleet implements AutoCloseable {
    final World world;
    final DoubleSupplier clock = LiveLoop.monotonicClock();
    final Map<String, Circuit> circuits = new HashMap<>();

    private final Lab lab;
    private final Fleet fleet;
    private final Map<String, Process> terminals = new ConcurrentHashMap<>();
    private final Map<String, ServerSocket> sockets = new HashMap<>();
    private volatile boolean closed;

    public EmulatedFleet(Lab lab) throws Exception {
        this.lab = lab;
        fleet = FleetFile.read(lab.folder.resolve("fleet.yaml"));
        world = new World(fleet, 1);
        for (RobotSpec robot : fleet.robots()) {
            Circuit circuit = new Circuit(world, robot, clock);
            circuits.put(robot.id(), circuit);
            sockets.put(robot.id(), new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
            repeat(0, () -> serve(sockets.get(robot.id()), circuit));
            repeat(0.02, circuit::tick);
            Devices senses = world.devicesOf(robot.id());
            if (robot.hardware().heading() instanceof HardwareConfig.Bno085 gyro) {
                stream(
                        gyro.serial(),
                        0.01,
                        () -> Frames.rvc(
                                (int) (100 * clock.getAsDouble()),
                                -Math.toDegrees(senses.heading()
                                        .read(clock.getAsDouble())
                                        .radians())));
            }
            if (robot.hardware().gnss() != null) {
                stream(
                        robot.hardware().gnss().serial(),
                        0.2,
                        () -> Frames.gga(pose(robot.id()).position()));
            }
            if (robot.hardware().sight() instanceof HardwareConfig.LinkTrack radio) {
                stream(
                        radio.serial(),
                        0.1,
                        () -> Frames.aoa(others(robot.id()).entrySet().stream()
                                .filter(other -> other.getValue().position().x() > 0)
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey,
                                        other -> new Sighting(
                                                "",
                                                other.getValue().position().unit(),
                                                other.getValue().position().norm(),
                                                0)))));
            } else {
                film(robot.id(), (HardwareConfig.Camera) robot.hardware().sight());
            }
        }
    }

    Pose pose(String id) {
        return world.poseOf(id, clock.getAsDouble());
    }

    private Map<Integer, Pose> others(String id) {
        return fleet.tags().entrySet().stream()
                .filter(tag -> !tag.getValue().equals(id))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, tag -> pose(tag.getValue()).relativeTo(pose(id))));
    }

    public Process boot(String id) throws IOException {
        String path = Stream.of(
                        Needs.firmware("jar").toString(),
                        origin(EmulatedFirmware.class),
                        origin(EmulatedBoard.class),
                        origin(MockPwm.class))
                .collect(Collectors.joining(":"));
        lab.processes.start(
                id + "-systemd", Needs.program("socat"), "-u", "UNIX-RECV:" + id + ".notify,unlink-early", "-");
        return lab.processes.start(
                id,
                Stream.of(
                                Stream.of(
                                        "env",
                                        "PATH=" + lab.folder.resolve(id + "-bin") + ":" + System.getenv("PATH"),
                                        "NOTIFY_SOCKET=" + lab.folder.resolve(id + ".notify")),
                                java(),
                                Stream.of(
                                        "-cp",
                                        path,
                                        EmulatedFirmware.class.getName(),
                                        sockets.get(id).getLocalPort(),
                                        lab.board(id, "real")))
                        .flatMap(words -> words)
                        .toArray());
    }

    /** Java as the launcher starts it. */
    public static Stream<String> java() {
        Path files = Needs.ROOT.resolve("firmware/src/main/deb").toAbsolutePath();
        return Stream.of(
                "env",
                "MALLOC_ARENA_MAX=1",
                "java",
                "@" + files.resolve("java.options"),
                "-XX:CompilerDirectivesFile=" + files.resolve("compiler.directives"));
    }

    private static String origin(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation().getPath();
    }

    private static void serve(ServerSocket server, Circuit circuit) throws IOException {
        try (Socket socket = server.accept()) {
            socket.setTcpNoDelay(true);
            BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                socket.getOutputStream().write((circuit.exchange(line) + "\n").getBytes(UTF_8));
            }
        }
    }

    private void stream(HardwareConfig.Serial serial, double periodSeconds, Supplier<byte[]> frames)
            throws IOException {
        plug(serial.port());
        repeat(periodSeconds, () -> {
            OutputStream line = terminals.get(serial.port()).getOutputStream();
            line.write(frames.get());
            line.flush();
        });
    }

    void plug(String port) throws IOException {
        terminals.put(
                port, lab.processes.start(port, Needs.program("socat"), "-u", "-", "PTY,raw,echo=0,link=" + port));
    }

    void unplug(String port) throws InterruptedException {
        terminals.get(port).destroy();
        terminals.get(port).waitFor();
    }

    private void film(String id, HardwareConfig.Camera camera) throws Exception {
        lab.processes.run("mkfifo", id + ".yuv");
        Path program = Files.writeString(
                Files.createDirectory(lab.folder.resolve(id + "-bin")).resolve("rpicam-vid"),
                "#!/bin/sh\necho \"$@\" >%s.arguments\nexec cat %<s.yuv\n".formatted(id));
        assertThat(program.toFile().setExecutable(true)).isTrue();
        Renderer renderer = new Renderer(camera.lens());
        Map<Integer, BitSet> patterns =
                fleet.tags().keySet().stream().collect(Collectors.toMap(tag -> tag, TagFamily::pattern));
        repeat(0.5, () -> {
            try (OutputStream pipe = Files.newOutputStream(lab.folder.resolve(id + ".yuv"))) {
                while (!closed) {
                    long takenNanos = System.nanoTime();
                    byte[] brightness = renderer.render(others(id).entrySet().stream()
                                    .flatMap(other -> Renderer.mast(
                                            patterns.get(other.getKey()),
                                            other.getValue().shifted(Vector.of(-camera.aheadMetres(), 0)),
                                            camera)
                                            .stream())
                                    .toList())
                            .data;
                    LockSupport.parkNanos(takenNanos + (long) (camera.delaySeconds() * 1e9) - System.nanoTime());
                    pipe.write(Arrays.copyOf(brightness, brightness.length * 3 / 2));
                    LockSupport.parkNanos(takenNanos
                            + (long) (1e9 / fleet.rules().sensing().sight().rateHz())
                            - System.nanoTime());
                }
            }
        });
    }

    private interface Job {
        void run() throws IOException;
    }

    private void repeat(double pauseSeconds, Job job) {
        Daemons.start("emulator", () -> {
            while (!closed) {
                try {
                    job.run();
                } catch (IOException e) {
                    // The other end has gone, as the tests make it do.
                }
                LockSupport.parkNanos((long) (pauseSeconds * 1e9));
            }
        });
    }

    @Override
    public void close() throws IOException {
        closed = true;
        for (ServerSocket socket : sockets.values()) {
            socket.close();
        }
    }
}
