package covey.estimation;

import covey.device.Motion;
import covey.geometry.Pose;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** The last moments of dead reckoning, by which a late sighting is referred to where the robot then was. */
public final class Trail {
    private static final double KEPT_SECONDS = 2;

    private record Mark(double timeSeconds, Pose pose) {}

    private final Deque<Mark> marks = new ArrayDeque<>();
    private Pose latest;

    public Trail(int dimension) {
        latest = Pose.origin(dimension);
    }

    public void extend(double nowSeconds, Motion motion) {
        if (motion.turnRadians() != 0 || motion.pathMetres().norm() != 0) {
            latest = latest.advanced(motion.pathMetres(), motion.turnRadians());
        }
        marks.add(new Mark(nowSeconds, latest));
        while (marks.element().timeSeconds < nowSeconds - KEPT_SECONDS) {
            marks.remove();
        }
    }

    /** The dead-reckoned pose now. It drifts, but never jumps. */
    public Pose latest() {
        return latest;
    }

    /** The dead-reckoned pose at a recent time. */
    public Pose at(double timeSeconds) {
        Mark later = null;
        for (Iterator<Mark> back = marks.descendingIterator(); back.hasNext(); ) {
            Mark mark = back.next();
            if (mark.timeSeconds <= timeSeconds) {
                return later == null || later.pose.equals(mark.pose)
                        ? mark.pose
                        : mark.pose.toward(
                                later.pose, (timeSeconds - mark.timeSeconds) / (later.timeSeconds - mark.timeSeconds));
            }
            later = mark;
        }
        return later == null ? latest : later.pose;
    }

    /** Where a robot that is now at the estimate was, when dead reckoning read as given. */
    public Pose rewind(Pose estimate, Pose reckoned) {
        return reckoned.equals(latest) ? estimate : estimate.then(reckoned.relativeTo(latest));
    }

    /** Where the dead-reckoned frame stands, if the robot is now at the estimate. */
    Pose frameOf(Pose estimate) {
        return estimate.then(Pose.origin(latest.position().dimension()).relativeTo(latest));
    }
}
