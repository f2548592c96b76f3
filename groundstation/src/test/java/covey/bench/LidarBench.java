package covey.bench;

import covey.device.Readings;
import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.geometry.Statistics;
import covey.geometry.Vector;
import covey.replay.ScanReplayTest;
import covey.robot.Assembly;
import covey.robot.Robot;
import covey.score.RunVerdict;
import covey.simulation.NetworkConditions;
import covey.simulation.Outcome;
import covey.simulation.RunLength;
import covey.simulation.Simulation;
import covey.simulation.VirtualNetwork;
import covey.storage.SafeFiles;
import covey.testing.LidarRoom;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.TestFleets;
import covey.world.Mujoco;
import covey.world.World;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import javax.imageio.ImageIO;

/** Arguments: {@code fleet COUNT FIRST_SEED}, {@code mujoco COUNT FIRST_SEED}, {@code jumps} or {@code scan}. */
public final class LidarBench {
    private LidarBench() {}

    public static void main(String[] arguments) throws IOException {
        switch (arguments[0]) {
            case "scan" -> scan();
            case "jumps" -> jumps();
            default -> fleet(arguments[0].equals("mujoco"), Long.parseLong(arguments[1]), Long.parseLong(arguments[2]));
        }
    }

    private static void fleet(boolean mujoco, long count, long first) {
        IntSummaryStatistics wrong = new IntSummaryStatistics();
        List<Outcome> outcomes = LongStream.range(first, first + count)
                .parallel()
                .mapToObj(seed -> {
                    Fleet fleet = RandomFleet.parse(LidarRoom.withWalker(seed));
                    LidarRoom.Sightings sightings = new LidarRoom.Sightings();
                    try (World world = new World(fleet, seed, mujoco ? Mujoco.fromEnvironment(null) : null);
                            Simulation simulation = new Simulation(
                                    fleet,
                                    new VirtualNetwork(
                                            new NetworkConditions(
                                                    TestFleets.LOSS,
                                                    0,
                                                    NetworkConditions.usualDelaySeconds(fleet.rules())),
                                            ~seed),
                                    seed,
                                    1,
                                    sightings,
                                    unused -> world)) {
                        // The walker takes about 30 s.
                        Outcome outcome = simulation.run(RunLength.ofSeconds(32), () -> false);
                        for (double seconds = 36;
                                seconds <= 120 && outcome.verdict() != RunVerdict.REACHED;
                                seconds += 4) {
                            outcome = simulation.run(RunLength.ofSeconds(seconds), () -> false);
                        }
                        if (outcome.verdict() != RunVerdict.REACHED
                                || outcome.longestPushS() != null
                                || outcome.navigationRmseM() > 0.03) {
                            System.out.println(seed + " " + outcome.verdict() + ": " + outcome.verdictDetail());
                        }
                        synchronized (wrong) {
                            wrong.combine(sightings.wrong());
                        }
                        return outcome;
                    }
                })
                .toList();
        System.out.printf(
                "%s; navigation %.4f m in the median and %.4f m at worst; the law %.4f m in the median; %d of %d sightings wrong%n",
                outcomes.stream().collect(Collectors.groupingBy(Outcome::verdict, Collectors.counting())),
                Statistics.median(outcomes.stream().mapToDouble(Outcome::navigationRmseM)),
                outcomes.stream().mapToDouble(Outcome::navigationRmseM).max().orElseThrow(),
                Statistics.median(outcomes.stream().mapToDouble(Outcome::meanLocalizationRmseM)),
                wrong.getSum(),
                wrong.getCount());
    }

    private static void jumps() throws IOException {
        RandomGenerator random = new SplittableRandom(4);
        for (String name : List.of("intel", "maebot")) {
            DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
            int failed = 0;
            for (int trial = 0; trial < 20; trial++) {
                Path copy = Files.createTempDirectory("covey-bench");
                for (Path file : SafeFiles.list(Needs.data("lidar/" + name))) {
                    Files.write(copy.resolve(file.getFileName()), Files.readAllBytes(file));
                }
                double metres =
                        ScanReplayTest.errorAfterJump(copy, random.nextDouble(0.05, 0.6), random.nextDouble(0.3, 1));
                errors.accept(metres);
                failed += metres < 0.1 ? 0 : 1;
                SafeFiles.delete(copy);
            }
            System.out.printf("%s: %d of 20 are not back; %.3f m at worst%n", name, failed, errors.getMax());
        }
    }

    /** A building of 100 by 100 m, with rooms of 5 m whose doors and cupboards are all different. */
    public static Path building(Path folder) throws IOException {
        RandomGenerator random = new SplittableRandom(0);
        BufferedImage image = new BufferedImage(2000, 2000, BufferedImage.TYPE_BYTE_GRAY);
        Graphics2D pen = image.createGraphics();
        for (int x = 0; x < 2000; x += 100) {
            for (int y = 0; y < 2000; y += 100) {
                pen.setColor(Color.WHITE);
                pen.fillRect(x + 1, y + 1, 98, 98);
                pen.fillRect(x - 1, y + random.nextInt(5, 75), x > 0 ? 2 : 0, 18);
                pen.fillRect(x + random.nextInt(5, 75), y - 1, 18, y > 0 ? 2 : 0);
                pen.setColor(Color.BLACK);
                pen.fillRect(
                        x + random.nextInt(10, 25),
                        y + random.nextInt(10, 70),
                        random.nextInt(5, 15),
                        random.nextInt(5, 20));
            }
        }
        ImageIO.write(image, "png", folder.resolve("building.png").toFile());
        return Files.writeString(
                folder.resolve("building.yaml"), "{image: building.png, resolution: 0.05, origin: [0, 0, 0]}");
    }

    /** Times all that a robot does with one scan, from laying it out to the filter's update. */
    private static void scan() throws IOException {
        Path folder = Files.createTempDirectory("covey-bench");
        Fleet fleet = RandomFleet.parse(
                LidarRoom.text("{map: '" + building(folder) + "'}", "robots: [{id: a, start: [53, 52.5]}]"));
        RobotSpec spec = fleet.robots().get(0);
        Robot robot = Assembly.robot(fleet.configOf(spec), new Assembly.Boot("bench", 0, null, false, false));
        try (World world = new World(fleet, 0)) {
            List<Double> millis = new ArrayList<>();
            double worstMillis = 0;
            double locatedSeconds = Double.NaN;
            for (double seconds = 0; seconds < 2000; seconds += 0.05) {
                Readings readings = world.devicesOf("a").readAll(seconds);
                long began = System.nanoTime();
                robot.step(seconds, readings, List.of());
                double took = (System.nanoTime() - began) / 1e6;
                locatedSeconds = Double.isNaN(locatedSeconds)
                                && robot.estimate().navigated().stdMetres() < 0.029
                        ? seconds
                        : locatedSeconds;
                worstMillis = seconds > 1 && Double.isNaN(locatedSeconds) ? Math.max(worstMillis, took) : worstMillis;
                if (readings.scan() != null && seconds > 500) {
                    millis.add(took);
                }
            }
            Collections.sort(millis);
            System.out.printf(
                    "a whole step with a scan: median %.2f ms, p99 %.2f ms; located after %.1f s, in steps of at most %.0f ms; %.3f m out%n",
                    millis.get(millis.size() / 2),
                    millis.get(millis.size() * 99 / 100),
                    locatedSeconds,
                    worstMillis,
                    robot.estimate().navigated().position().distanceTo(Vector.of(53, 52.5)));
        }
        SafeFiles.delete(folder);
    }
}
