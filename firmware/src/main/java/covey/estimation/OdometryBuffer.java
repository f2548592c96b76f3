package covey.estimation;

import covey.device.Motion;
import covey.geometry.Pose;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * An odometry pose buffer: the last two seconds of dead reckoning, by which a late sighting is referred to where the
 * robot then was.
 */
public class OdometryBuffer implements Odometry {
    private static final double KEPT_SECONDS = 2;

    private record Sample(double timeSeconds, Pose pose) {}

    private final Deque<Sample> samples = new ArrayDeque<>();
    private Pose latest;

    public OdometryBuffer(int dimension) {
        latest = Pose.origin(dimension);
    }

    public void extend(double nowSeconds, Motion motion) {
        if (motion.turnRadians() != 0 || motion.pathMetres().norm() != 0) {
            latest = latest.advanced(motion.pathMetres(), motion.turnRadians());
        }
        samples.add(new Sample(nowSeconds, latest));
        while (samples.element().timeSeconds < nowSeconds - KEPT_SECONDS) {
            samples.remove();
        }
    }

    @Override
    public Pose latest() {
        return latest;
    }

    @Override
    public Pose at(double timeSeconds) {
        Sample later = null;
        for (Iterator<Sample> back = samples.descendingIterator(); back.hasNext(); ) {
            Sample sample = back.next();
            if (sample.timeSeconds <= timeSeconds) {
                return later == null || later.pose.equals(sample.pose)
                        ? sample.pose
                        : sample.pose.toward(
                                later.pose,
                                (timeSeconds - sample.timeSeconds) / (later.timeSeconds - sample.timeSeconds));
            }
            later = sample;
        }
        return later == null ? latest : later.pose;
    }
}
