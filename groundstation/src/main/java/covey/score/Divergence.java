package covey.score;

import covey.geometry.Vector;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Notices estimates that grow without bound, as they do under gains that are too large. */
public final class Divergence {
    /** No law that converges overshoots the size of its problem by this factor. */
    private static final double MOST_GROWTH = 1e6;

    private final Set<String> seen = new HashSet<>();

    /** The largest of the first estimates, the first true positions, the goals and the leader's states. */
    private double scale = 1;

    /** Takes the robots whose estimates are more than guesses, and gives the verdict if one has run away. */
    public @Nullable Judgement judge(List<RobotSnapshot> fleet, @Nullable Vector leader) {
        widen(leader);
        for (RobotSnapshot robot : fleet) {
            widen(robot.goal());
            if (seen.add(robot.robot())) {
                widen(robot.estimate().position());
                widen(robot.truth() == null ? null : robot.truth().position());
            }
        }
        for (RobotSnapshot robot : fleet) {
            if (!(robot.estimate().position().norm() <= MOST_GROWTH * scale)) {
                return new Judgement(
                        RunVerdict.DIVERGED, "the estimate of " + robot.robot() + " has grown more than a millionfold");
            }
        }
        return null;
    }

    private void widen(@Nullable Vector point) {
        if (point != null && point.isFinite()) {
            scale = Math.max(scale, point.norm());
        }
    }
}
