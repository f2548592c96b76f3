package covey.robot;

import covey.device.Motion;
import covey.geometry.Rotation;
import covey.geometry.Scalars;
import covey.input.Numbers;
import covey.motion.base.Stopping;
import covey.motion.base.Twist;
import covey.motion.route.Steering;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures how a base stops, while it turns on its spot and so takes no floor: once when it is told to halt, and once when it
 * is told nothing. It then turns back to face as it did.
 */
final class StoppingTrial {
    /** Odometry may be this late, and a control period adds to that. The guard's margins allow for as much. */
    private static final double LATE_SECONDS = 0.15;

    /** It waits for this much longer than the base is said to hold a command. */
    private static final double PATIENCE_SECONDS = 1;

    /** Speeds are measured over this long. A base that makes under this share of its speed meanwhile is at rest. */
    private static final double WINDOW_SECONDS = 0.2;

    private static final double REST_SHARE = 0.1;
    private static final double FACING_RADIANS = 0.03;
    private static final double LONGEST_RETURN_SECONDS = 4;

    private enum Phase {
        TURNING,
        BRAKING,
        REVERSING,
        SILENT,
        RETURNING,
        DONE
    }

    private record Sample(double seconds, double metres) {}

    private final Stopping declared;
    private final double wheelSpeed;
    private final Deque<Sample> window = new ArrayDeque<>();
    private final List<String> findings = new ArrayList<>();
    private Phase phase = Phase.TURNING;
    private double phaseSeconds;
    private double phaseMetres;

    /** How far the right wheel has gone, with the left going the other way. */
    private double metres;

    private double speed;
    private double brakingSeconds;

    StoppingTrial(Stopping declared, double wheelSpeed, double nowSeconds) {
        this.declared = declared;
        this.wheelSpeed = wheelSpeed;
        phaseSeconds = nowSeconds;
    }

    void take(Motion motion) {
        metres += motion.turnRadians() * declared.trackMetres() / 2;
    }

    /** Null while the base is to be told nothing. */
    @Nullable
    Twist twist(double nowSeconds) {
        while (!window.isEmpty() && window.element().seconds < nowSeconds - WINDOW_SECONDS - 0.01) {
            window.remove();
        }
        double present = window.isEmpty()
                ? speed
                : Math.abs(metres - window.element().metres) / Math.max(1e-3, nowSeconds - window.element().seconds);
        window.add(new Sample(nowSeconds, metres));
        if (isOver(present, nowSeconds - phaseSeconds)) {
            end(present, present < REST_SHARE * speed);
            phase = switch (phase) {
                case TURNING -> Phase.BRAKING;
                case BRAKING -> Phase.REVERSING;
                case REVERSING -> Phase.SILENT;
                case SILENT -> Phase.RETURNING;
                case RETURNING, DONE -> Phase.DONE;
            };
            phaseSeconds = nowSeconds;
            phaseMetres = metres;
        }
        return switch (phase) {
            case TURNING -> Twist.ofWheels(-wheelSpeed, wheelSpeed, declared.trackMetres());
            case REVERSING -> Twist.ofWheels(wheelSpeed, -wheelSpeed, declared.trackMetres());
            case SILENT -> null;
            case RETURNING -> turnBack();
            case BRAKING, DONE -> Twist.STILL;
        };
    }

    private boolean isOver(double present, double seconds) {
        double settlingSeconds = wheelSpeed / declared.deceleration() + 2 * declared.lagSeconds() + WINDOW_SECONDS;
        return switch (phase) {
            case TURNING, REVERSING -> seconds >= settlingSeconds;
            case BRAKING -> present < REST_SHARE * speed || seconds > settlingSeconds + 2 * PATIENCE_SECONDS;
            case SILENT ->
                present < REST_SHARE * speed
                        || seconds > declared.timeoutSeconds() + 2 * brakingSeconds + WINDOW_SECONDS + PATIENCE_SECONDS;
            case RETURNING ->
                (Math.abs(offRadians()) < FACING_RADIANS && present < wheelSpeed / 3)
                        || seconds > LONGEST_RETURN_SECONDS;
            case DONE -> false;
        };
    }

    /** Each roll is taken as the time that it would last at full speed. */
    private void end(double present, boolean rests) {
        double rollSeconds = Math.abs(metres - phaseMetres) / speed;
        if (phase == Phase.TURNING || phase == Phase.REVERSING) {
            speed = Math.max(present, REST_SHARE * wheelSpeed);
        } else if (phase == Phase.BRAKING) {
            brakingSeconds = rollSeconds;
            if (rollSeconds > declared.brakingMetres(speed) / speed + LATE_SECONDS) {
                findings.add("it takes " + brief(rollSeconds * speed) + " m to brake from " + brief(speed)
                        + " m/s, not " + brief(declared.brakingMetres(speed)) + ": lower chassis.acceleration to "
                        + brief(speed / 2 / rollSeconds) + ", or raise chassis.motor_lag_s");
            }
        } else if (phase == Phase.SILENT && !rests) {
            findings.add(
                    "it still drives " + brief(rollSeconds)
                            + " s after its last command: give the base a time-out, or raise chassis.timeout_s to the one that it has");
        } else if (phase == Phase.SILENT && rollSeconds - brakingSeconds > declared.timeoutSeconds() + LATE_SECONDS) {
            findings.add("it holds a command for " + brief(rollSeconds - brakingSeconds) + " s, not "
                    + brief(declared.timeoutSeconds()) + ": raise chassis.timeout_s to that");
        }
    }

    private static String brief(double value) {
        return Numbers.brief(Scalars.rounded(value, value < 0.1 ? 3 : 2));
    }

    private double offRadians() {
        return -Rotation.ofRadians(2 * metres / declared.trackMetres()).radians();
    }

    /** At half of the speed or more, since a wheel with no speed loop may not turn at less. */
    private Twist turnBack() {
        double rate = Math.abs(Steering.turnRate(offRadians(), declared)) * declared.trackMetres() / 2;
        double right = Math.copySign(Math.max(wheelSpeed / 2, Math.min(wheelSpeed, rate)), offRadians());
        return Math.abs(offRadians()) < FACING_RADIANS
                ? Twist.STILL
                : Twist.ofWheels(-right, right, declared.trackMetres());
    }

    /** Null until it is over. */
    @Nullable
    List<String> findings() {
        return phase == Phase.DONE ? findings : null;
    }
}
