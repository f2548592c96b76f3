package covey.world;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.fleet.Fleet;
import covey.fleet.RobotSpec;
import covey.fleet.Rules;
import covey.fleet.Sensing;
import covey.fleet.WorldSpec;
import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.geometry.Vector;
import covey.input.BadInputException;
import covey.room.Arena;
import covey.room.FloorPlan;
import covey.room.Walker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Where the robots start and the landmarks stand: as the file has it, and at random where it does not say. */
final class StartLayout {
    private static final double AREA_PER_ROBOT = 1.4;
    private static final double GAP_METRES = 0.1;
    private static final int TRIES = 1000;
    private static final double SURE_REACH_SHARE = 2.0 / 3;

    private record Disc(Vector centre, double radiusMetres) {}

    final Map<String, Pose> starts = new LinkedHashMap<>();
    final Map<String, Vector> landmarks = new LinkedHashMap<>();
    private final List<Disc> taken = new ArrayList<>();
    private final Arena floor;
    private final FloorPlan plan;
    private final RandomGenerator random;

    StartLayout(Fleet fleet, RandomGenerator random) {
        this.random = random;
        Rules rules = fleet.rules();
        WorldSpec spec = fleet.world();
        plan = new FloorPlan(
                Stream.concat(
                                rules.room().obstacles().stream(),
                                spec == null
                                        ? Stream.empty()
                                        : spec.obstacles().stream().map(Walker::shape))
                        .toList(),
                rules.arena());
        double half = Math.sqrt(AREA_PER_ROBOT * fleet.robots().size()) / 2;
        floor = requireNonNullElse(rules.arena(), new Arena(-half, half, -half, half));
        double errorMetres = spec == null ? 0 : spec.landmarkErrorMetres();
        rules.landmarks()
                .forEach((id, at) ->
                        landmarks.put(id, at.plusScaled(errorMetres, Vector.gaussian(rules.dimension(), random))));
        landmarks.putAll(spec == null ? Map.of() : spec.landmarks());
        landmarks.forEach((id, at) -> taken.add(
                new Disc(at, requireNonNull(rules.room().posts().get(id)).diameterMetres() / 2)));
        for (RobotSpec robot : fleet.robots()) {
            if (!rules.hasWheels() || robot.start() != null || robot.prior().isMark()) {
                boolean ownFrame = spec == null || spec.sensingOf(robot).ownFrame();
                starts.put(
                        robot.id(),
                        ownFrame ? robot.placed() : Pose.at(robot.placed().position()));
                taken.add(new Disc(
                        robot.placed().position(),
                        fleet.rulesOf(robot).chassis().diameterMetres() / 2));
            }
        }
        rules.room()
                .posts()
                .forEach((id, post) -> landmarks.computeIfAbsent(
                        id, unused -> free(post.diameterMetres() / 2, this::onTheEdge, point -> true)));
        for (RobotSpec robot : fleet.robots()) {
            double radius = fleet.rulesOf(robot).chassis().diameterMetres() / 2;
            starts.computeIfAbsent(
                    robot.id(),
                    id -> new Pose(
                            free(
                                    radius,
                                    () -> inside(radius + GAP_METRES),
                                    point ->
                                            isApart(point, rules) && (rules.matchesScans() || isInSight(point, rules))),
                            Rotation.ofDegrees(random.nextDouble(360))));
        }
    }

    private Vector inside(double marginMetres) {
        return Vector.of(
                floor.minX() + marginMetres + random.nextDouble() * (floor.maxX() - floor.minX() - 2 * marginMetres),
                floor.minY() + marginMetres + random.nextDouble() * (floor.maxY() - floor.minY() - 2 * marginMetres));
    }

    /** Where an operator would stand a landmark, out of the robots' way. */
    private Vector onTheEdge() {
        Vector point = inside(0);
        if (floor.hasWalls()) {
            Vector way = Rotation.ofDegrees(random.nextDouble(360)).direction();
            return point.plusScaled(
                    plan.rayMetres(point, way, floor.maxX() - floor.minX() + floor.maxY() - floor.minY())
                            - 2 * GAP_METRES,
                    way);
        }
        return random.nextBoolean()
                ? Vector.of(random.nextBoolean() ? floor.minX() : floor.maxX(), point.y())
                : Vector.of(point.x(), random.nextBoolean() ? floor.minY() : floor.maxY());
    }

    /** As an operator would see to: of a robot that stands already or, for the first, of two placed landmarks. */
    private boolean isInSight(Vector point, Rules rules) {
        Sensing.Sight sight = rules.sensing().sight();
        Predicate<Vector> seen =
                other -> other.distanceTo(point) < SURE_REACH_SHARE * sight.reachMetres() && !plan.hides(point, other);
        return starts.isEmpty()
                ? rules.landmarks().values().stream().filter(seen).count()
                        >= Math.min(2, rules.landmarks().size())
                : starts.values().stream().map(Pose::position).anyMatch(seen);
    }

    private boolean isApart(Vector point, Rules rules) {
        return starts.values().stream()
                .allMatch(other ->
                        other.position().distanceTo(point) > rules.chassis().leastSpacingMetres());
    }

    /** What is only wished for is given up after half of the tries. */
    private Vector free(double radiusMetres, Supplier<Vector> draw, Predicate<Vector> wished) {
        for (int tries = 0; tries < 2 * TRIES; tries++) {
            Vector point = draw.get();
            if ((tries >= TRIES || wished.test(point))
                    && plan.toSolidMetres(point.x(), point.y(), Double.MAX_VALUE) > radiusMetres + GAP_METRES
                    && taken.stream()
                            .allMatch(disc ->
                                    disc.centre.distanceTo(point) > disc.radiusMetres + radiusMetres + GAP_METRES)) {
                taken.add(new Disc(point, radiusMetres));
                return point;
            }
        }
        throw new BadInputException(
                "The arena has no room to put every robot down at random. Widen it, or give them 'start'.");
    }
}
