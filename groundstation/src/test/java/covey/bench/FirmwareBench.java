package covey.bench;

import covey.emulation.EmulatedFleet;
import covey.message.RobotState;
import covey.storage.SafeFiles;
import covey.testing.Lab;
import covey.testing.Processes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The packaged firmware with the launcher's options: its memory on real drivers, with the camera reader and without, over TLS, and the time of its steps. */
public final class FirmwareBench {
    private FirmwareBench() {}

    /** The argument is the minutes that each fleet drives for. */
    public static void main(String[] arguments) throws Exception {
        Duration drive = Duration.ofMinutes(arguments.length > 0 ? Long.parseLong(arguments[0]) : 3);
        resident("camera", drive);
        resident("linktrack", drive);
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

    /** Only the robot that is measured has this sight, since rendering four cameras would take both cores. */
    private static void resident(String sight, Duration drive) throws Exception {
        Path folder = Files.createTempDirectory("covey-bench");
        String robots = IntStream.range(0, 4)
                .mapToObj(index -> "  - {id: r%d, start: [%d, %d], hardware: {heading_port: r%1$d.tty, sight: %s}}\n"
                        .formatted(
                                index,
                                index % 2,
                                index / 2,
                                index == 0 && sight.equals("camera")
                                        ? sight
                                        : "linktrack, sight_port: aoa" + index + ".tty"))
                .collect(Collectors.joining());
        try (Lab lab = new Lab(
                        folder,
                        "task: formation\nmodel: romi\nestimator: fusion\nsafety: {max_std_m: 1000}\nformation: {shape: circle, waypoints: [[99, 0]]}\nrobots:\n"
                                + robots);
                EmulatedFleet fleet = new EmulatedFleet(lab)) {
            Process robot = fleet.boot("r0");
            for (int index = 1; index < 4; index++) {
                fleet.boot("r" + index);
            }
            lab.awaitAll(each -> each.health().sensorFault() == null);
            lab.tell("start", "--force");
            Thread.sleep(drive.toMillis());
            lab.awaitAll(each -> each.state() == RobotState.RUNNING && each.exchanges() > 20);
            System.out.printf(
                    "%s: resident %.1f MB, at its peak %.1f; %s frames a second%n",
                    sight,
                    Processes.figure(robot, "VmRSS") * 1024 / 1e6,
                    Processes.figure(robot, "VmHWM") * 1024 / 1e6,
                    lab.status().robots().get(0).health().framesPerSecond());
        }
        SafeFiles.delete(folder);
    }
}
