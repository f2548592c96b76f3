package covey.motion;

import static org.assertj.core.api.Assertions.assertThat;

import covey.estimation.ErrorSamples;
import covey.estimation.OdometryBuffer;
import covey.estimation.tracks.Tracks;
import covey.fleet.Fleet;
import covey.fleet.RobotConfig;
import covey.fleet.RobotSpec;
import covey.geometry.Matrix;
import covey.geometry.Pose;
import covey.geometry.Vector;
import covey.message.Announcement;
import covey.message.Message;
import covey.motion.base.Base;
import covey.motion.base.Twist;
import covey.motion.guard.Announcer;
import covey.motion.guard.Claims;
import covey.motion.guard.FreeSpace;
import covey.motion.guard.Guard;
import covey.motion.guard.Intent;
import covey.motion.guard.PositionError;
import covey.motion.guard.Surroundings;
import covey.motion.guard.Triangle;
import covey.motion.route.ClaimPlanner;
import covey.motion.route.Steering;
import covey.room.FloorPlan;
import covey.testing.RandomFleet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Attacks the guarantee with no route and no camera before the guard: robots that ram, on a radio that loses and delays, with firmware that dies. */
class GuaranteeTest {
    private static final double PERIOD_SECONDS = WheelPilot.PERIOD_SECONDS;

    private record InFlight(double seconds, Rammer to, Announcement message) {}

    private static final class Rammer {
        final RobotConfig config;
        final Base base;
        final InertialBody body;
        final Claims claims = new Claims();
        final Announcer announcer;
        final Surroundings surroundings;
        final PositionError exact = new PositionError(Matrix.zero(2, 2), true, () -> Matrix.zero(2, ErrorSamples.SIZE));
        Supplier<Vector> wish = () -> Vector.zero(2);
        double claimedSeconds;
        double diesSeconds;

        Rammer(Fleet fleet, RobotSpec spec) {
            config = fleet.configOf(spec);
            base = Base.of(config, PERIOD_SECONDS);
            body = new InertialBody(config.rules().chassis(), spec.start());
            announcer = new Announcer(config);
            surroundings = new Surroundings(config, new Tracks(config.rules(), new OdometryBuffer(2)));
        }

        void hear(Announcement message, double now) {
            boolean newcomer = !surroundings.hasHeard(message.robot());
            if (surroundings.hear(message, exact, now)) {
                announcer.hear(message, newcomer);
            }
        }

        List<Message> steer(double now) {
            Pose pose = body.pose();
            Twist moving = base.measure(pose, now);
            Guard guard = new Guard(base.stopping(), PERIOD_SECONDS, pose, moving);
            FreeSpace space =
                    surroundings.freeSpace(new Surroundings.Viewpoint(pose, pose, List.of(), now), exact, Map.of());
            Vector wanted = wish.get();
            wanted = wanted.unit()
                    .times(Math.min(wanted.norm(), config.rules().chassis().topSpeed()));
            Triangle next = claims.isEmpty()
                    ? Triangle.at(pose.position())
                    : new ClaimPlanner(base.stopping())
                            .next(
                                    claims.latest(),
                                    now - claimedSeconds,
                                    0,
                                    pose,
                                    Math.max(0, moving.speed()),
                                    wanted,
                                    space);
            claimedSeconds = next != null && claims.claim(next, guard, now) ? now : claimedSeconds;
            double turnRate =
                    Steering.follow(wanted, pose.heading(), base.stopping()).turnRate();
            Twist twist = guard.limit(
                    base.reachable(new Twist(wanted.norm(), turnRate)),
                    claims.granted(space.neighbours).and(space.from(pose.position())));
            body.command(base.follow(twist));

            var own = new Announcer.Own(
                    pose.position(), pose.heading().direction().times(moving.speed()), exact, Intent.NONE, null);
            Announcer.Audience audience = announcer.audience(own, claims, space.neighbours, List.of(), 0, now);
            List<Message> outbox = new ArrayList<>();
            if (audience != null) {
                claims.advanceTo(pose.position(), guard, twist);
                announcer.speak(audience, own, claims, surroundings, now, outbox);
            }
            return outbox;
        }
    }

    @Property(tries = 120, seed = "1")
    void noHullOfARomiTouchesAnything(@ForAll long seed) {
        assertThat(attack(
                        fleet(1, "", "top_speed: 0.45", "", "diameter_m: 0.4, top_speed: 0.15", ""), new Random(seed)))
                .isGreaterThan(0.5);
    }

    /** Each figure is drawn on a logarithmic scale over all that a fleet file accepts. */
    @Property(tries = 150, seed = "2")
    void noHullOfAnyChassisTouchesAnything(@ForAll long seed) {
        Random random = new Random(seed);
        String[] chassis = Stream.generate(() -> "top_speed: %s, acceleration: %s, motor_lag_s: %s, timeout_s: %s"
                        .formatted(
                                between(0.01, 2, random),
                                between(0.1, 20, random),
                                between(0.001, 1, random),
                                between(0.1, 10, random)))
                .limit(5)
                .toArray(String[]::new);

        assertThat(attack(fleet(between(1, 4, random), chassis), random)).isGreaterThan(0.05);
    }

    private static double between(double least, double most, Random random) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    /** On H-bridges, whose own time-out is the shortest. */
    private static Fleet fleet(double scale, String... chassis) {
        double[][] starts = {{-0.9, -0.6}, {0, -0.6}, {0.9, -0.6}, {-0.8, 0.5}, {0.8, 0.6}};
        return RandomFleet.parse("""
                task: formation
                model: romi
                hardware: {base: h_bridge, left_pins: [5, 6, 17, 27], right_pins: [20, 21, 22, 23]}
                arena: {x: [-%1$s, %1$s], y: [-%2$s, %2$s]}
                obstacles: [{corners: [[-0.1, -0.1], [0.1, -0.1], [0, 0.15]]}]
                robots:
                """.formatted(1.3 * scale, scale)
                + IntStream.range(0, starts.length)
                        .mapToObj(index -> "  - {id: r%d, start: [%s, %s], chassis: {%s}}\n"
                                .formatted(index, scale * starts[index][0], scale * starts[index][1], chassis[index]))
                        .collect(Collectors.joining()));
    }

    /** Returns how far they drove, all told. */
    private static double attack(Fleet file, Random random) {
        List<Rammer> fleet =
                file.robots().stream().map(spec -> new Rammer(file, spec)).toList();
        FloorPlan plan = file.rules().floorPlan();
        fleet.forEach(robot -> robot.diesSeconds = random.nextDouble(4, 80));
        double loss = random.nextDouble(0.5);
        double mostDelaySeconds = random.nextDouble(0.5);
        List<InFlight> air = new ArrayList<>();
        for (int tick = 0; tick < 600; tick++) {
            double now = tick * PERIOD_SECONDS;
            air.stream().filter(each -> each.seconds <= now).forEach(each -> each.to.hear(each.message, now));
            air.removeIf(each -> each.seconds <= now);
            for (Rammer robot : fleet) {
                // The first seconds stand for locating, in which robots hear of each other.
                if (now > 2 && random.nextInt(30) == 0) {
                    Rammer victim = fleet.get(random.nextInt(fleet.size()));
                    Vector anywhere = Vector.gaussian(2, random);
                    robot.wish = random.nextBoolean()
                            ? () -> anywhere
                            : () -> victim.body
                                    .pose()
                                    .position()
                                    .minus(robot.body.pose().position());
                }
                for (Message sent : now < robot.diesSeconds ? robot.steer(now) : List.<Message>of()) {
                    String filter = "robot/+/near/" + ((Announcement) sent).cell();
                    fleet.stream()
                            .filter(other -> other != robot
                                    && (now < 1
                                            || (random.nextDouble() > loss
                                                    && other.announcer.filters().contains(filter))))
                            .forEach(other -> air.add(new InFlight(
                                    now + mostDelaySeconds * random.nextDouble(), other, (Announcement) sent)));
                }
                robot.body.pass(PERIOD_SECONDS);
            }
            for (Rammer robot : fleet) {
                if (!(clearanceMetres(robot, fleet, plan) > 0)) {
                    throw new AssertionError("%s touches at %s s, with loss %s and delay %s; dead at %s s; %s"
                            .formatted(robot.config.id(), now, loss, mostDelaySeconds, robot.diesSeconds, file.text()));
                }
            }
        }
        return fleet.stream().mapToDouble(robot -> robot.body.drivenMetres).sum();
    }

    private static double clearanceMetres(Rammer robot, List<Rammer> fleet, FloorPlan plan) {
        Vector at = robot.body.pose().position();
        double least =
                Math.min(robot.config.rules().arena().clearanceMetres(at), plan.clearanceMetres(at.x(), at.y(), 1));
        for (Rammer other : fleet) {
            least = other == robot
                    ? least
                    : Math.min(least, other.body.pose().position().distanceTo(at) - radiusMetres(other));
        }
        return least - radiusMetres(robot);
    }

    private static double radiusMetres(Rammer robot) {
        return robot.config.rules().chassis().diameterMetres() / 2;
    }
}
