package covey.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Programs that a test starts, each with its output in a file, and that end with the test. */
public final class Processes implements AutoCloseable {
    private final Path folder;
    private final List<Process> started = new ArrayList<>();

    public Processes(Path folder) {
        this.folder = folder;
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public Process start(String name, Object... command) throws IOException {
        Process process = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".out").toFile())
                .start();
        started.add(process);
        return process;
    }

    public Process java(String name, Object... arguments) throws IOException {
        return start(
                name,
                Stream.concat(
                                Stream.of(
                                        Path.of(System.getProperty("java.home"), "bin", "java"),
                                        "-XX:TieredStopAtLevel=1",
                                        "-XX:+UseSerialGC"),
                                Stream.of(arguments))
                        .toArray());
    }

    public Process covey(String name, Object... arguments) throws IOException {
        return java(
                name,
                Stream.concat(
                                Stream.of("-cp", System.getProperty("java.class.path"), "covey.cli.Covey"),
                                Stream.of(arguments))
                        .toArray());
    }

    /** The covey command, with so much heap. */
    public Process coveyWithin(int megabytes, String name, Object... arguments) throws IOException {
        return java(
                name,
                Stream.concat(
                                Stream.of(
                                        "-Xmx" + megabytes + "m",
                                        "-cp",
                                        System.getProperty("java.class.path"),
                                        "covey.cli.Covey"),
                                Stream.of(arguments))
                        .toArray());
    }

    public Process mosquitto(int port) throws IOException {
        return mosquitto(port, "");
    }

    public Process mosquitto(int port, String more) throws IOException {
        Path settings = Files.writeString(
                folder.resolve(port + ".conf"),
                "listener " + port + " 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n" + more);
        Process broker = start("mosquitto-" + port, Needs.program("mosquitto"), "-c", settings);
        await().until(() -> output("mosquitto-" + port).contains("running"));
        return broker;
    }

    /** Runs a program to its end, and returns what it printed. */
    public String run(Object... command) throws IOException, InterruptedException {
        Process process = start("run", command);
        assertThat(process.waitFor(180, TimeUnit.SECONDS)).isTrue();
        assertThat(process.exitValue()).as(output("run")).isZero();
        return output("run").strip();
    }

    public String output(String name) throws IOException {
        return Files.readString(folder.resolve(name + ".out"));
    }

    @Override
    public void close() {
        started.forEach(Processes::kill);
    }

    /** Waits for the children too, because their files and terminals change until they have ended. */
    public static void kill(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .until(() -> children.stream().allMatch(Processes::hasEnded));
    }

    /** Java counts a zombie as alive, and a container may have no process that reaps orphans. */
    private static boolean hasEnded(ProcessHandle process) {
        try {
            return !process.isAlive()
                    || Files.readString(Path.of("/proc/" + process.pid() + "/status"))
                            .contains("\nState:\tZ");
        } catch (IOException gone) {
            return true;
        }
    }

    /** Lays out the package's files in the folder, and returns the launcher. */
    public Path installFirmware() throws IOException {
        Path installed = Files.createDirectory(folder.resolve("installed"));
        for (String name : List.of("launch", "java.options", "compiler.directives")) {
            Files.copy(Needs.ROOT.resolve("firmware/src/main/deb/" + name), installed.resolve(name));
        }
        Files.copy(Needs.firmware("jar"), installed.resolve("covey-firmware.jar"));
        return installed.resolve("launch");
    }

    /** A figure from the process's status, such as {@code VmRSS} in kB or {@code Threads}. */
    public static long figure(Process process, String name) throws IOException {
        return Long.parseLong(Files.readString(Path.of("/proc/" + process.pid() + "/status"))
                .replaceFirst("(?s).*" + name + ":\\s*(\\d+).*", "$1"));
    }
}
