package covey.bench;

import covey.emulation.EmulatedFleet;
import covey.input.SafeFiles;
import covey.message.RobotState;
import covey.testing.Lab;
import covey.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The packaged firmware with the launcher's options: its memory on real drivers without a camera, over TLS, and the time of its steps. */
public final class FirmwareBench {
    private FirmwareBench() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Files.createTempDirectory("covey-bench");
        String robots = IntStream.range(0, 4)
                .mapToObj(index ->
                        "  - {id: r%d, start: [%d, %d], hardware: {heading_port: r%1$d.tty, sight_port: aoa%1$d.tty}}\n"
                                .formatted(index, index % 2, index / 2))
                .collect(Collectors.joining());
        try (Lab lab = new Lab(
                        folder,
                        "task: formation\nmodel: romi\nestimator: fusion\nhardware: {sight: linktrack}\nformation: {shape: circle, waypoints: [[99, 0]]}\nrobots:\n"
                                + robots);
                EmulatedFleet fleet = new EmulatedFleet(lab)) {
            Process robot = null;
            for (int index = 0; index < 4; index++) {
                robot = fleet.boot("r" + index);
            }
            lab.awaitAll(each -> each.health().sensorFault() == null);
            lab.tell("start");
            Thread.sleep(Duration.ofMinutes(arguments.length > 0 ? Long.parseLong(arguments[0]) : 3)
                    .toMillis());
            lab.awaitAll(each -> each.state() == RobotState.RUNNING && each.exchanges() > 100);
            System.out.printf(
                    "resident %.1f MB, at its peak %.1f%n",
                    Processes.figure(robot, "VmRSS") * 1024 / 1e6, Processes.figure(robot, "VmHWM") * 1024 / 1e6);
        }
        SafeFiles.delete(folder);
        new ProcessBuilder(Stream.concat(
                                EmulatedFleet.java(),
                                Stream.of(
                                        "-cp",
                                        System.getProperty("java.class.path"),
                                        MqttBench.class.getName(),
                                        "step"))
                        .toList())
                .inheritIO()
                .start()
                .waitFor();
    }
}
