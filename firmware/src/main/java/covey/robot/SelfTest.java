package covey.robot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import covey.device.Readings;
import covey.fleet.Chassis;
import covey.fleet.HardwareConfig;
import covey.fleet.RobotConfig;
import covey.geometry.Rotation;
import covey.motion.base.Stopping;
import covey.motion.base.Twist;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns each wheel forwards and back, and compares what the encoders, the heading sensor and the sightings made of it. If all is well, a {@link StoppingTrial} follows. */
final class SelfTest {
    private static final double DUTY = 0.35;

    /** Of a wheel, in m/s, on a base that takes no duty. */
    private static final double TWIST_SPEED = 0.15;

    private static final double LEAST_MOVE_SECONDS = 0.4;

    /** A wheel that is slow to speed up turns until it has gone this far. */
    private static final double MOVE_METRES = 0.05;

    /** For a frame that was taken at rest to arrive. */
    private static final double FRAME_SECONDS = 0.2;

    private static final double LEAST_METRES = 0.02;
    private static final double LEAST_TURN_SHARE = 0.3;
    private static final List<String> SIDES = List.of("left", "right");
    private static final String UPSIDE_DOWN =
            "or else its camera is upside down: if the left wheel first went forwards, turn the camera over and reverse nothing";

    /** The first phase only looks. */
    private record Phase(int wheel, int direction) {}

    private static final List<Phase> PHASES =
            List.of(new Phase(0, 0), new Phase(0, 1), new Phase(0, -1), new Phase(1, 1), new Phase(1, -1));

    /** What one wheel's moves came to. Each is positive if all is well. */
    private static final class WheelResponse {
        double ownMetres;
        double otherMetres;
        double gyroRadians;
        double seenRadians;
    }

    private final RobotConfig config;
    private final Stopping declared;
    private final double trackMetres;
    private final double wheelSpeed;
    private final double moveSeconds;
    private final Map<String, Rotation> bearings = new TreeMap<>();
    private Map<String, Rotation> earlierBearings = Map.of();
    private List<WheelResponse> responses = List.of();
    private @Nullable String run;
    private @Nullable Rotation heading;
    private @Nullable List<String> findings;
    private @Nullable String failure;
    private int phase = PHASES.size();
    private double phaseSeconds;
    private @Nullable StoppingTrial stopping;

    SelfTest(RobotConfig config, Stopping declared) {
        this.declared = declared;
        this.config = config;
        Chassis chassis = config.rules().chassis();
        trackMetres = chassis.trackMetres();
        wheelSpeed = config.takesTwists() ? Math.min(TWIST_SPEED, chassis.topSpeed()) : DUTY * chassis.fullDutySpeed();
        moveSeconds = Math.max(
                Math.max(LEAST_MOVE_SECONDS, Math.min(1, MOVE_METRES / wheelSpeed)),
                Math.sqrt(2 * MOVE_METRES / chassis.acceleration()));
    }

    /** The robot has had to stop. The test begins afresh if it may move again in the same run. */
    void interrupt() {
        run = phase < PHASES.size() || stopping != null ? null : run;
        stopping = null;
        phase = PHASES.size();
    }

    /** The guard has refused a move. That says nothing of the robot's parts, so it may still drive. */
    void abandon(String obstruction) {
        stopping = null;
        phase = PHASES.size();
        findings = List.of("it has no room to turn a wheel: move it clear of " + obstruction + ", and test it again");
    }

    /** Null while the base is to be told nothing. */
    @Nullable
    Twist twist(String testRun, double nowSeconds) {
        if (!testRun.equals(run)) {
            stopping = null;
            run = testRun;
            findings = null;
            heading = null;
            responses = List.of(new WheelResponse(), new WheelResponse());
            phase = 0;
            phaseSeconds = nowSeconds;
        }
        // It takes as long again to come to rest.
        if (phase < PHASES.size() && nowSeconds >= phaseSeconds + 2 * moveSeconds + FRAME_SECONDS) {
            phaseSeconds = nowSeconds;
            endPhase();
        }
        if (stopping != null) {
            Twist twist = stopping.twist(nowSeconds);
            List<String> found = stopping.findings();
            if (found != null) {
                conclude(found);
            }
            return twist;
        }
        if (phase == 0 || phase == PHASES.size() || nowSeconds >= phaseSeconds + moveSeconds) {
            return Twist.STILL;
        }
        double speed = wheelSpeed * PHASES.get(phase).direction;
        return PHASES.get(phase).wheel == 0
                ? Twist.ofWheels(speed, 0, trackMetres)
                : Twist.ofWheels(0, speed, trackMetres);
    }

    private void conclude(List<String> found) {
        stopping = null;
        findings = found;
        failure = found.isEmpty() ? null : "it failed its self-test: " + String.join(", ", found);
    }

    void take(Readings readings) {
        if (stopping != null && readings.motion() != null) {
            stopping.take(readings.motion());
        }
        if (phase == PHASES.size()) {
            return;
        }
        Phase now = PHASES.get(phase);
        WheelResponse response = responses.get(now.wheel);
        if (readings.motion() != null) {
            double spinMetres = side(now) * readings.motion().turnRadians() * trackMetres / 2;
            response.ownMetres +=
                    now.direction * (readings.motion().pathMetres().x() + spinMetres);
            response.otherMetres +=
                    now.direction * (readings.motion().pathMetres().x() - spinMetres);
        }
        if (readings.heading() != null) {
            response.gyroRadians += side(now)
                    * now.direction
                    * readings.heading()
                            .minus(requireNonNullElse(heading, readings.heading()))
                            .radians();
            heading = readings.heading();
        }
        if (readings.frame() != null) {
            bearings.clear();
            readings.frame()
                    .forEach(sighting -> bearings.put(sighting.target(), Rotation.toward(sighting.direction())));
        }
    }

    /** The left wheel, going forwards, turns the robot clockwise. */
    private static int side(Phase phase) {
        return phase.wheel == 0 ? -1 : 1;
    }

    private void endPhase() {
        Phase ended = PHASES.get(phase);
        List<Double> turns = bearings.entrySet().stream()
                .filter(seen -> earlierBearings.containsKey(seen.getKey()))
                .map(seen -> requireNonNull(earlierBearings.get(seen.getKey()))
                        .minus(seen.getValue())
                        .radians())
                .sorted()
                .toList();
        responses.get(ended.wheel).seenRadians +=
                turns.isEmpty() ? 0 : side(ended) * ended.direction * turns.get(turns.size() / 2);
        earlierBearings = new TreeMap<>(bearings);
        if (++phase == PHASES.size()) {
            List<String> dead = IntStream.range(0, 2)
                    .boxed()
                    .flatMap(wheel -> Stream.ofNullable(deadPart(SIDES.get(wheel), responses.get(wheel))))
                    .distinct()
                    .toList();
            List<String> wrong = dead.isEmpty() ? reversedParts() : dead;
            if (wrong.isEmpty()) {
                stopping = new StoppingTrial(declared, wheelSpeed, phaseSeconds);
            } else {
                conclude(wrong);
            }
        }
    }

    private @Nullable String deadPart(String side, WheelResponse response) {
        if (Math.abs(response.ownMetres) < LEAST_METRES) {
            return Math.abs(response.otherMetres) >= LEAST_METRES
                    ? "the left and right motors, or their encoders, are swapped"
                    : Math.abs(response.gyroRadians) * trackMetres >= LEAST_METRES
                            ? "the " + side + " encoder counts nothing"
                            : "the " + side + " wheel does not turn: check the motors' power";
        }
        return config.rules().sensing().hasHeadingSensor() && sign(response.gyroRadians, response) == 0
                ? "the heading sensor felt no turn"
                : null;
    }

    /** 0 for a turn too small to tell. */
    private int sign(double radians, WheelResponse response) {
        return Math.abs(radians) * trackMetres < LEAST_TURN_SHARE * Math.abs(response.ownMetres)
                ? 0
                : (int) Math.signum(radians);
    }

    /**
     * The fewest reversed parts that explain what was measured. A camera that is upside down looks exactly like all the other parts
     * reversed, and only someone who watches the wheels can tell which it is.
     */
    private List<String> reversedParts() {
        List<HardwareConfig.Part> fewest = fewestReversed(true);
        List<HardwareConfig.Part> mendable = fewestReversed(!config.hasCamera());
        if (fewest == null || mendable == null) {
            return List.of("the heading sensor and the sightings disagree: test it again, with nothing moving in view");
        }
        return Stream.concat(
                        mendable.stream().map(part -> part.name().toLowerCase(Locale.ROOT) + " is reversed"),
                        fewest.size() < mendable.size() ? Stream.of(UPSIDE_DOWN) : Stream.empty())
                .toList();
    }

    private @Nullable List<HardwareConfig.Part> fewestReversed(boolean withBearing) {
        List<HardwareConfig.Part> parts = List.of(HardwareConfig.Part.values());
        return IntStream.range(0, 1 << parts.size())
                .mapToObj(bits -> parts.stream()
                        .filter(part -> (bits >> parts.indexOf(part) & 1) == 1)
                        .toList())
                .filter(reversed -> withBearing || !reversed.contains(HardwareConfig.Part.BEARING))
                .filter(reversed -> explains(
                                reversed,
                                responses.get(0),
                                HardwareConfig.Part.LEFT_MOTOR,
                                HardwareConfig.Part.LEFT_ENCODER)
                        && explains(
                                reversed,
                                responses.get(1),
                                HardwareConfig.Part.RIGHT_MOTOR,
                                HardwareConfig.Part.RIGHT_ENCODER))
                .min(Comparator.comparingInt(List::size))
                .orElse(null);
    }

    private boolean explains(
            List<HardwareConfig.Part> reversed,
            WheelResponse response,
            HardwareConfig.Part motor,
            HardwareConfig.Part encoder) {
        ToIntFunction<HardwareConfig.Part> expected =
                sensor -> reversed.contains(motor) == reversed.contains(sensor) ? 1 : -1;
        return response.ownMetres * expected.applyAsInt(encoder) > 0
                && sign(response.gyroRadians, response) * expected.applyAsInt(HardwareConfig.Part.YAW) >= 0
                && sign(response.seenRadians, response) * expected.applyAsInt(HardwareConfig.Part.BEARING) >= 0;
    }

    /** Null until a test has ended; empty if it found nothing wrong. */
    @Nullable
    List<String> findings() {
        return findings;
    }

    /** It stands until a whole test passes. */
    @Nullable
    String failure() {
        return failure;
    }
}
