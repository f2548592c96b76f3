package covey.testing;

import covey.fleet.Fleet;
import covey.fleet.Task;
import covey.fleet.file.FleetFile;
import covey.geometry.Matrix;
import covey.geometry.Vector;
import covey.message.Json;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fleet files drawn from a seed. Many are sound; some have weak links, odd weights or steps that are too large. */
public final class RandomFleet {
    private RandomFleet() {}

    public static Fleet parse(String text) {
        return FleetFile.parse("test", text, Path.of(""));
    }

    public static Fleet small(long seed, Task task) {
        Random random = new Random(seed);
        int dimension = task == Task.LOCALIZATION ? 2 : 1 + random.nextInt(2);
        int robots = task == Task.LOCALIZATION ? 4 : 2 + random.nextInt(3);
        boolean led = task == Task.CONSENSUS && random.nextBoolean();
        boolean uneven = random.nextInt(3) == 0;
        StringBuilder text = new StringBuilder("task: %s\ngains: {alpha: %s, theta: %s, sigma: 0.3}\n"
                .formatted(task, random.nextDouble(0.05, 1.3), random.nextDouble(0.2, 0.9)));
        text.append(led ? "leader: {state: " + point(dimension, random) + "}\n" : "")
                .append("robots:\n");
        for (int robot = 0; robot < robots; robot++) {
            text.append("  - {id: r%d, start: %s, estimate: %s, goal: %s, wake: %s, beacon: %s"
                            .formatted(
                                    robot,
                                    point(dimension, random),
                                    point(dimension, random),
                                    point(dimension, random),
                                    random.nextDouble(0.5, 2),
                                    task == Task.LOCALIZATION && robot < 2))
                    .append(uneven ? ", alpha: " + random.nextDouble(0.05, 1) : "")
                    .append(led && random.nextBoolean() ? ", leader_weight: " + weight(dimension, random) : "")
                    .append("}\n");
        }
        text.append("links:\n");
        for (int pair = 0; pair < robots * robots; pair++) {
            if (pair / robots != pair % robots && (pair == 1 || random.nextInt(4) > 0)) {
                text.append("  - {from: r%d, to: r%d%s}\n"
                        .formatted(
                                pair / robots,
                                pair % robots,
                                task == Task.LOCALIZATION ? "" : ", weight: " + weight(dimension, random)));
            }
        }
        return parse(text.toString());
    }

    private static String point(int dimension, Random random) {
        return Json.write(Vector.gaussian(dimension, random));
    }

    private static String weight(int dimension, Random random) {
        Matrix root = Matrix.filled(dimension, 1 + random.nextInt(dimension), (row, column) -> random.nextGaussian());
        double skew = random.nextInt(4) == 0 ? 0.3 : 0;
        return Json.write(root.timesTransposed(root)
                .times(0.7)
                .plus(Matrix.filled(dimension, dimension, (row, column) -> skew * random.nextGaussian())));
    }

    /** Robots in a cube, each linked to its nearest neighbours or to robots anywhere. The first few are beacons. */
    public static String large(int robots, int linksEach, boolean near, Task task, int beacons) {
        Random random = new Random(1);
        List<Vector> places = Stream.generate(
                        () -> Vector.of(random.nextDouble(10), random.nextDouble(10), random.nextDouble(10)))
                .limit(robots)
                .toList();
        StringBuilder text = new StringBuilder("task: " + task + "\nrobots:\n");
        IntStream.range(0, robots)
                .forEach(robot -> text.append("  - {id: r%d, start: %s, beacon: %s}\n"
                        .formatted(robot, Json.write(places.get(robot)), robot < beacons)));
        text.append("links:\n");
        for (int robot = 0; robot < robots; robot++) {
            int from = robot;
            double[] rank = places.stream()
                    .mapToDouble(place -> near ? place.distanceTo(places.get(from)) : random.nextDouble())
                    .toArray();
            IntStream.range(0, robots)
                    .filter(to -> to != from)
                    .boxed()
                    .sorted(Comparator.comparingDouble(to -> rank[to]))
                    .limit(linksEach)
                    .forEach(to -> text.append("  - {from: r%d, to: r%d}\n".formatted(from, to)));
        }
        return text.toString();
    }
}
