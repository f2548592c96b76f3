package covey.motion.route;

import covey.geometry.Vector;
import org.jspecify.annotations.Nullable;

/** Times how long a robot has got no nearer to where it is going. */
final class Progress {
    private static final double STEP_METRES = 0.04;
    private static final int MOST_SET_BACKS = 3;

    /** For a robot that goes to and fro, the way that is left varies by this much with the side that it is on. */
    private static final double CIRCLING_STEP_METRES = 0.2;

    private @Nullable Vector target;
    private @Nullable Vector gainedAt;
    private double nearestMetres;
    private double recordMetres;
    private int setBacks;
    private double stalledSeconds;

    /** Takes the way that is left, after this much more time. A target that moves away takes nothing from what was gained. */
    void update(Vector position, Vector nowTarget, double leftMetres, double seconds) {
        double movedMetres = target == null ? Double.POSITIVE_INFINITY : target.distanceTo(nowTarget);
        if (movedMetres > STEP_METRES) {
            target = nowTarget;
            nearestMetres += movedMetres;
            recordMetres += movedMetres;
        }
        stalledSeconds += seconds;
        double stepMetres = setBacks < MOST_SET_BACKS ? STEP_METRES : CIRCLING_STEP_METRES;
        // The gossip law's noise shakes the target, which is no progress for a robot that stands.
        boolean hasMoved = gainedAt == null || gainedAt.distanceTo(position) > STEP_METRES;
        if ((hasMoved && leftMetres < nearestMetres - stepMetres) || leftMetres < 2 * STEP_METRES) {
            gainedAt = position;
            nearestMetres = leftMetres;
            stalledSeconds = 0;
        }
        if (leftMetres < recordMetres - stepMetres) {
            recordMetres = leftMetres;
            setBacks = 0;
        }
    }

    /** It had to go out of its way, so it is judged from here. Going to and fro earns that only a few times. */
    void setBack(double leftMetres) {
        if (leftMetres > nearestMetres + STEP_METRES && setBacks < MOST_SET_BACKS) {
            nearestMetres = leftMetres;
            gainedAt = null;
            setBacks++;
        }
    }

    void reset() {
        target = null;
        gainedAt = null;
        stalledSeconds = 0;
    }

    double stalledSeconds() {
        return stalledSeconds;
    }
}
