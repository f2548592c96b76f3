package covey.campaign;

import covey.fleet.Fleet;
import covey.geometry.Vector;
import covey.message.Json;
import covey.station.Plan;
import covey.testing.Controllers;
import covey.testing.Needs;
import covey.testing.RandomFleet;
import covey.testing.TestFleets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fleet of one seed. Wheeled fleets change formation twice while things go wrong, and one in five has no gyros. Each error of their world is from
 * half to three times what the robots expect.
 *
 * @param told the fleet file that the robots have
 * @param real the same file, with the walls as they really stand
 */
record CampaignFleet(Fleet told, Fleet real) {
    /** What the fleet runs, and what it senses with. */
    enum Kind {
        CONSENSUS,
        FUSION,
        RAMMING_CONTROLLER,
        GOSSIP,
        WRONG_ESTIMATES,
        PYTHON_RULE,
        LIDAR,
        OLD_MAP;

        /** Python and lidars are slow to simulate, so they get few of the seeds. */
        static Kind of(long seed) {
            return switch ((int) (seed % 64)) {
                case 5, 21, 37, 53 -> WRONG_ESTIMATES;
                case 13 -> PYTHON_RULE;
                case 7 -> LIDAR;
                case 39 -> OLD_MAP;
                default ->
                    seed % 4 == 0 ? CONSENSUS : seed % 8 == 1 ? GOSSIP : seed % 16 == 3 ? RAMMING_CONTROLLER : FUSION;
            };
        }

        boolean hasOnlyLidar() {
            return this == LIDAR || this == OLD_MAP;
        }
    }

    private static final String RECTANGLE = "{x: [-2.5, 2.5], y: [-2, 2]}";
    private static final String BIG = ", chassis: {diameter_m: 0.3, track_m: 0.25, top_speed: 0.18, acceleration: 0.5}";

    private enum Start {
        ON_MARKS,
        ONE_MARK,
        UNKNOWN,
        WRONG_MARKS,
        WRONG_ESTIMATES
    }

    /** What is wrong with the world itself, in two fleets of three. */
    private enum Surprise {
        WRONG_LANDMARK,
        MOVED_LANDMARK,
        SLIP,
        BLIND_SPELL,
        WHEELS,
        GYRO,
        UNLISTED_OBSTACLE,
        NO_TIME_OUT,
        NONE
    }

    private static final Set<Surprise> NEED_A_CAMERA =
            EnumSet.of(Surprise.WRONG_LANDMARK, Surprise.MOVED_LANDMARK, Surprise.BLIND_SPELL);

    /** The defaults of {@code sensing}. */
    private static final List<Map.Entry<String, Double>> EXPECTED = List.of(
            Map.entry("range_noise", 0.03),
            Map.entry("bearing_noise_deg", 1.0),
            Map.entry("range_bias", 0.03),
            Map.entry("bearing_bias_deg", 1.5),
            Map.entry("distortion", 0.03),
            Map.entry("slip", 0.02),
            Map.entry("outliers", 0.01),
            Map.entry("gyro_drift_deg_per_min", 1.0));

    /** Draws again where the station would refuse the first formation. */
    static CampaignFleet of(long seed, RandomGenerator random) {
        return Stream.generate(() -> draw(Kind.of(seed), random))
                .filter(fleet -> Plan.ofFile(fleet.told).objections().isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private static CampaignFleet draw(Kind kind, RandomGenerator random) {
        String text = kind == Kind.CONSENSUS ? consensus(random) : wheeled(kind, random);
        if (!kind.hasOnlyLidar()) {
            Fleet fleet = Controllers.parse(text);
            return new CampaignFleet(fleet, fleet);
        }
        Fleet told = Controllers.parse(text.replace(RECTANGLE, roomWithCupboard(random)));
        return new CampaignFleet(
                told,
                kind == Kind.OLD_MAP ? Controllers.parse(text.replace(RECTANGLE, roomWithCupboard(random))) : told);
    }

    /** One corner is cut out, and a cupboard of any size stands anywhere along the south wall. */
    private static String roomWithCupboard(RandomGenerator random) {
        double west = random.nextDouble(-2.2, 0.2);
        return "{corners: [[-2.5, -2], [%1$s, -2], [%1$s, %3$s], [%2$s, %3$s], [%2$s, -2], [2.5, -2], [2.5, 1.4], [1.9, 1.4], [1.9, 2], [-2.5, 2]]}"
                .formatted(west, west + random.nextDouble(0.5, 2), random.nextDouble(-1.85, -1.5));
    }

    private static String consensus(RandomGenerator random) {
        return "task: consensus\nrobots:\n"
                + IntStream.range(0, random.nextInt(3, 7))
                        .mapToObj(index -> "  - {id: r%d, estimate: %s, alpha: %s}\n"
                                .formatted(
                                        index + 1, Json.write(Vector.gaussian(2, random)), random.nextDouble(0.1, 0.5)))
                        .collect(Collectors.joining());
    }

    private static String wheeled(Kind kind, RandomGenerator random) {
        int count = random.nextInt(3, random.nextInt(8) == 0 ? 13 : 7);
        Start start = kind == Kind.WRONG_ESTIMATES
                ? Start.WRONG_ESTIMATES
                : Start.values()[random.nextInt(count < 5 ? 3 : 4)];
        boolean mixed = random.nextInt(5) == 0 && !kind.hasOnlyLidar();
        List<Vector> obstacles = Stream.generate(() -> anywhere(random))
                .limit(random.nextInt(3) == 0 ? random.nextInt(1, 3) : 0)
                .toList();
        Surprise surprise = Stream.generate(
                        () -> Surprise.values()[Math.min(Surprise.values().length - 1, random.nextInt(12))])
                .filter(drawn -> !kind.hasOnlyLidar() || !NEED_A_CAMERA.contains(drawn))
                .findFirst()
                .orElseThrow();
        boolean gyro = random.nextInt(5) > 0 || surprise == Surprise.GYRO;
        boolean landmarks = !kind.hasOnlyLidar()
                && (start == Start.UNKNOWN
                        || start == Start.WRONG_ESTIMATES
                        || random.nextBoolean()
                        || surprise == Surprise.WRONG_LANDMARK
                        || surprise == Surprise.MOVED_LANDMARK);
        Vector unlisted = anywhere(random);
        Supplier<String> formation = () -> "{shape: %s, spacing: 0.55, turn_deg: %d, at: [%s, 0]}"
                .formatted(
                        List.of("circle", "line", "wedge", "grid").get(random.nextInt(4)),
                        random.nextInt(360),
                        random.nextDouble(-0.8, 0.8));
        StringBuilder text = new StringBuilder("task: formation\nmodel: romi\narena: " + RECTANGLE + "\n")
                .append(laws(kind, random))
                .append(robotModel(kind, surprise, gyro))
                .append(landmarks ? TestFleets.LANDMARKS : "")
                .append("obstacles: %s\n"
                        .formatted(obstacles.stream()
                                .map(at -> "{at: " + Json.write(at) + ", radius: 0.15}")
                                .toList()))
                .append("name: " + surprise.name().toLowerCase(Locale.ROOT) + "\n")
                .append(world(surprise, count, unlisted, random))
                .append("formation: %s\nscript: [{at: 11, formation: %s}, {at: 16, formation: %s}%s]\nrobots:\n"
                        .formatted(formation.get(), formation.get(), formation.get(), steps(surprise, count, random)));

        List<Vector> taken = new ArrayList<>();
        while (taken.size() < count) {
            Vector place = anywhere(random);
            if (taken.stream().allMatch(other -> other.distanceTo(place) > 0.36)
                    && (surprise != Surprise.UNLISTED_OBSTACLE || unlisted.distanceTo(place) > 0.45)
                    && obstacles.stream().allMatch(other -> other.distanceTo(place) > 0.45)) {
                int index = taken.size();
                double degrees = random.nextDouble(360);
                text.append("  - {id: r%d, start: %s, heading_deg: %s, estimate: %s%s}\n"
                        .formatted(
                                index + 1,
                                Json.write(place),
                                degrees,
                                belief(start, index, place, degrees, random),
                                mixed && index == 1 ? BIG : ""));
                taken.add(place);
            }
        }
        return text.toString();
    }

    private static String laws(Kind kind, RandomGenerator random) {
        String rule = "rule: {source: '" + Needs.ROOT.resolve("examples/rules") + "/%s'}\n";
        return switch (kind) {
            case GOSSIP -> "estimator: gossip\n" + (random.nextBoolean() ? rule.formatted("PaperLaw.java") : "");
            case WRONG_ESTIMATES -> "estimator: gossip\nlocating: false\n";
            case PYTHON_RULE -> "estimator: gossip\n" + rule.formatted("paper_law.py");
            case LIDAR, OLD_MAP -> random.nextBoolean() ? "estimator: gossip\n" : "estimator: fusion\n";
            case RAMMING_CONTROLLER -> "estimator: fusion\ncontroller: {source: " + Controllers.UNRULY + ".java}\n";
            default -> "estimator: fusion\n";
        };
    }

    /** A simulated base's time-out stands for the watchdog of a ROS 2 base. */
    private static String robotModel(Kind kind, Surprise surprise, boolean gyro) {
        String sensing = "sensing: {heading: %s%s}\n"
                .formatted(
                        gyro ? "gyro" : "none",
                        kind.hasOnlyLidar() || surprise == Surprise.UNLISTED_OBSTACLE ? ", scan: {rate_hz: 5}" : "");
        if (kind.hasOnlyLidar()) {
            return sensing
                    + "hardware: {base: ros2, sight: lidar}\nchassis: {timeout_s: 0.4, scan_diameter_m: 0.062}\n";
        }
        return sensing
                + (surprise == Surprise.NO_TIME_OUT ? "hardware: {base: ros2}\nchassis: {timeout_s: 0.4}\n" : "");
    }

    /** Evenly on a logarithmic scale. */
    private static double halfToThrice(RandomGenerator random) {
        return 0.5 * Math.pow(6, random.nextDouble());
    }

    private static String world(Surprise surprise, int count, Vector unlisted, RandomGenerator random) {
        String sensing = EXPECTED.stream()
                .map(error -> error.getKey() + ": "
                        + (surprise == Surprise.GYRO && error.getKey().startsWith("gyro")
                                ? random.nextDouble(30, 120)
                                : error.getValue() * halfToThrice(random)))
                .collect(Collectors.joining(", "));
        double wheelMetres = surprise == Surprise.WHEELS ? 0.07 * random.nextDouble(0.85, 1.15) : 0.07;
        return "world:\n  preset: %s\n  sensing: {%s}\n  chassis: {motor_mismatch: %s, wheel_diameter_m: %s}\n"
                        .formatted(
                                random.nextInt(4) == 0 ? "harsh" : "typical",
                                sensing,
                                0.05 * halfToThrice(random),
                                wheelMetres)
                + (random.nextInt(8) == 0 ? "  radio: {frames_per_s: " + 130 * count + "}\n" : "")
                + switch (surprise) {
                    case WRONG_LANDMARK -> "  landmarks: " + misplacedLandmark(random) + "\n";
                    case UNLISTED_OBSTACLE -> "  obstacles: [{at: " + Json.write(unlisted) + ", radius: 0.12}]\n";
                    default -> "";
                };
    }

    /** By 0.2 to 1 m along the arena's edge, so that it is put down on nobody. */
    private static String misplacedLandmark(RandomGenerator random) {
        var landmarks = List.copyOf(RandomFleet.parse(
                        "task: formation\nmodel: romi\nrobots: [{id: r, start: [0, 0]}]\n" + TestFleets.LANDMARKS)
                .rules()
                .landmarks()
                .entrySet());
        Map.Entry<String, Vector> landmark = landmarks.get(random.nextInt(landmarks.size()));
        return Json.write(Map.of(
                landmark.getKey(),
                landmark.getValue()
                        .plusScaled(
                                random.nextDouble(0.2, 1),
                                landmark.getValue().unit().left())));
    }

    private static String steps(Surprise surprise, int count, RandomGenerator random) {
        double seconds = random.nextDouble(8, 17);
        return switch (surprise) {
            case MOVED_LANDMARK -> ", {at: %s, world: {landmarks: %s}}".formatted(seconds, misplacedLandmark(random));
            case SLIP ->
                ", {at: %s, slip: {robot: r%d, wheel: %s, seconds: %s}}"
                        .formatted(
                                seconds,
                                1 + random.nextInt(count),
                                List.of("left", "right", "both").get(random.nextInt(3)),
                                random.nextDouble(0.5, 3));
            case BLIND_SPELL ->
                ", {at: %s, world: {camera: {misses: 1}}}, {at: %s, world: {camera: {misses: 0.05}}}"
                        .formatted(seconds, seconds + random.nextDouble(2, 5));
            default -> "";
        };
    }

    private static Vector anywhere(RandomGenerator random) {
        return Vector.of(random.nextDouble(-1.5, 1.5), random.nextDouble(-1.1, 1.1));
    }

    /** A right mark is up to 5 cm and 5° out. */
    private static String belief(Start start, int index, Vector place, double degrees, RandomGenerator random) {
        if (start == Start.UNKNOWN || (start == Start.ONE_MARK && index > 0)) {
            return "unknown";
        }
        if (start == Start.WRONG_ESTIMATES) {
            return Json.write(place.plus(Vector.gaussian(2, random).times(0.3)));
        }
        boolean wrong = start == Start.WRONG_MARKS && index < 2;
        Vector mark = wrong && index == 0
                ? anywhere(random)
                : place.plus(Vector.of(random.nextDouble(-0.05, 0.05), random.nextDouble(-0.05, 0.05)));
        return Json.write(mark) + ", estimate_heading_deg: "
                + (degrees + (wrong ? random.nextDouble(30, 330) : random.nextDouble(-5, 5)));
    }
}
