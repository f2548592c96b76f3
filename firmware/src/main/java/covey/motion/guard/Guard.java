package covey.motion.guard;

import covey.geometry.Pose;
import covey.geometry.Rotation;
import covey.motion.base.Stopping;
import covey.motion.base.Twist;
import java.util.Arrays;

/**
 * Has the last word on every twist, for one control period. Its invariant: if the firmware died now, the base would hold the twist
 * until its time-out, brake as it has declared, and stay on the allowed floor all the way.
 *
 * <p>Halting one period from now must stay on that floor too. So when no twist is safe, the halt that is left was found safe a period
 * ago. docs/motion.md has the assumptions.
 */
public final class Guard {
    /** No point of a path is then farther than the tracking margin from one that is checked. */
    private static final double STEP_METRES = 2 * Margins.TRACKING_METRES;

    /** Over so small a turn, an arc is as good as its chord. */
    private static final double STEP_RADIANS = 0.5;

    /** What is left of a path is within the tracking margin many times over. */
    private static final double AT_REST_METRES = Margins.TRACKING_METRES / 10;

    /** The search for the nearest safe twist: the shares of the turn that it tries, and how finely it finds the speed. */
    private static final double[] TURN_SHARES = {1, 1.0 / 3, 0};

    private static final int HALVINGS = 5;

    private final Stopping base;
    private final double periodSeconds;
    private final Pose pose;
    private final Twist moving;

    /** The x and y of each point of the path that is being checked. */
    private double[] path = new double[32];

    /** For a robot that is at this pose, and is making this twist. */
    public Guard(Stopping base, double periodSeconds, Pose pose, Twist moving) {
        this.base = base;
        this.periodSeconds = periodSeconds;
        this.pose = pose;
        this.moving = moving;
    }

    /** The wanted twist, or the safe one whose wheel speeds are nearest to it. */
    public Twist limit(Twist wanted, Floor floor) {
        Twist best = Twist.STILL;
        for (double share : TURN_SHARES) {
            Twist tried = new Twist(wanted.speed(), share * wanted.turnRate());
            // Turning less is worth a search only if it allows more speed.
            if (distance(tried, wanted) < distance(best, wanted)
                    && (best.isStill()
                            || isSafe(
                                    new Twist(best.speed() + wanted.speed() / (1 << HALVINGS), tried.turnRate()),
                                    floor))) {
                Twist safe = slowedUntilSafe(tried, floor);
                best = distance(safe, wanted) < distance(best, wanted) ? safe : best;
            }
        }
        return best;
    }

    private Twist slowedUntilSafe(Twist most, Floor floor) {
        if (isSafe(most, floor)) {
            return most;
        }
        Twist safe = new Twist(0, most.turnRate());
        if (!isSafe(safe, floor)) {
            return Twist.STILL;
        }
        for (int halving = 1; halving <= HALVINGS; halving++) {
            Twist tried = new Twist(safe.speed() + most.speed() / (1 << halving), most.turnRate());
            safe = isSafe(tried, floor) ? tried : safe;
        }
        return safe;
    }

    private double distance(Twist one, Twist other) {
        double speed = one.speed() - other.speed();
        double spin = (one.turnRate() - other.turnRate()) * base.trackMetres() / 2;
        return speed * speed + spin * spin;
    }

    /** The invariant. A round robot that turns on its spot takes no new floor, wherever that spot is. */
    public boolean isSafe(Twist twist, Floor floor) {
        return (twist.speed() == 0 && base.brakingMetres(moving.speed()) < AT_REST_METRES)
                || (staysOn(floor, twist, periodSeconds + base.timeoutSeconds())
                        && staysOn(floor, twist, periodSeconds));
    }

    /** Whether a robot that halted now would stay on this floor. */
    boolean haltsOn(Floor floor) {
        return staysOn(floor, Twist.STILL, 0);
    }

    /** Follows the base as it holds a twist for this long, and then brakes to rest. */
    private boolean staysOn(Floor floor, Twist twist, double heldSeconds) {
        double track = base.trackMetres();
        double left = moving.leftSpeed(track);
        double right = moving.rightSpeed(track);
        double x = pose.position().x();
        double y = pose.position().y();
        double turned = 0;
        int points = 0;
        for (double held = heldSeconds;
                held > 0 || base.brakingMetres(Math.max(Math.abs(left), Math.abs(right))) > AT_REST_METRES; ) {
            Twist command = held > 0 ? twist : Twist.STILL;
            double speed = Math.max(Math.abs(left + right) / 2, Math.abs(command.speed()));
            double turnRate = Math.max(Math.abs(right - left) / track, Math.abs(command.turnRate()));
            double seconds = Math.min(
                    held > 0 ? held : Double.MAX_VALUE, Math.min(STEP_METRES / speed, STEP_RADIANS / turnRate));
            Stopping.Roll leftRoll = base.roll(left, command.leftSpeed(track), seconds);
            Stopping.Roll rightRoll = base.roll(right, command.rightSpeed(track), seconds);
            double metres = (leftRoll.metres() + rightRoll.metres()) / 2;
            double turn = (rightRoll.metres() - leftRoll.metres()) / track;
            Rotation chord = Rotation.ofRadians(turned + turn / 2);
            x += metres * (pose.heading().cos() * chord.cos() - pose.heading().sin() * chord.sin());
            y += metres * (pose.heading().sin() * chord.cos() + pose.heading().cos() * chord.sin());
            path = points < path.length ? path : Arrays.copyOf(path, 2 * points);
            path[points++] = x;
            path[points++] = y;
            turned += turn;
            left = leftRoll.speed();
            right = rightRoll.speed();
            held -= seconds;
        }
        // A path that leaves the floor most often does so at its end.
        while (points > 0 && floor.allows(path[points - 2], path[points - 1])) {
            points -= 2;
        }
        return points == 0;
    }
}
